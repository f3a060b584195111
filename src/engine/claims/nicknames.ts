/** Short forms that are not simply the start of the name, as Chris is of Christopher. */
const FORMS = `
  andrew andy drew, anthony tony, charles charlie chuck, david dave, deborah debbie, edward eddie ted,
  elizabeth beth betty liz, james jim jimmy, jennifer jenny, john jack johnny, joseph joe,
  katherine catherine kate kathy katie, lawrence larry, margaret maggie meg peggy, michael mike,
  nicholas nick, rebecca becky, richard dick rick, robert bob bobby, stephen steven steve, susan sue,
  thomas tom tommy, victoria vicky, william bill billy`;

const FULL_NAMES = new Map(
  FORMS.split(",").flatMap((group) => {
    const forms = group.trim().split(" ");
    return forms.map((form) => [form, forms[0]] as const);
  }),
);

/** Takes given names in lower case. */
export function areFormsOfOneName(one: string, other: string): boolean {
  const [short, full] = one.length < other.length ? [one, other] : [other, one];
  // One more letter makes another name: Paul and Paula.
  if (full.startsWith(short) && (short.length === 1 || full.length > short.length + 1)) return true;
  return FULL_NAMES.has(one) && FULL_NAMES.get(one) === FULL_NAMES.get(other);
}
