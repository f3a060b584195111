/**
 * Judges whether decoded text is spelled like a language or like a misread code page. Statistical
 * detectors need prose; a roster offers a few names, so this goes by letters and their neighbours.
 */
export interface Spelling {
  /** Matches a lower-case word made only of the language's letters. */
  letters: RegExp;
  /** Sequences that the language does not have, but that a wrong code page produces. */
  never?: RegExp;
}

const latin = (accented: string, never?: RegExp): Spelling => ({
  letters: new RegExp(`^[a-z${accented}]+$`),
  never,
});

export const WESTERN = [
  latin("äöüßé", /^ß/),
  latin(
    "àâçéèêëîïôùûüœ",
    /[aeiouy]è|è[aeiouyk]|^è[^v]|ê([aeiouykd]|$)|û([^tlrnmcp]|c[^h]|$)|ù.|œ[^ui]|[^aeiouy][ëï]/,
  ),
  latin("áéíóúüñ", /ñ([^aeiouáéíóú]|$)/),
  latin("áâãàçéêíóôõú", /õ(?!e)|ê([aeiouykd]|c$)|[^aeiou]ã[^oes]/),
  latin("àéèíïòóúç", /[aeou]è|^è[^vr]|[èò][aeiouyk]/),
  latin("àèéìòù", /[àèìòù].|[aeo]è/),
  latin("æøåéöäü", /[aeiou]æ|æ$|[aeiou]ø/),
];
/** Icelandic and Estonian use the bytes of Turkish and Hungarian letters, so they never win a tie. */
export const RARER_WESTERN = [
  latin("áðéíóúýþæö", /^ð|þ([^aeiouáéíóúæörjv]|$)|[yý]ý|ý.*ý|[aeiou]æ|[cwz]/),
  latin("õäöüšž", /õ$|[cwy]/),
];
export const CENTRAL = [
  latin("ąćęłńóśźż", /[ńćśź][aeiouy]|^[ąęń]/),
  latin("áčďéěíňóřšťúůýž", /řr|[^bdfmnptv]ě|^ů/),
  latin("áäčďéíĺľňóôŕšťúýž", /[ĺŕ]$|^[ĺŕ]/),
  latin("áéíóöőúüű"),
  latin("čćđšž"),
  latin("ăâîşţ", /ăo/),
  latin("äöüß", /^ß/),
];
export const TURKISH = [latin("âçğıîöşûü\u0307", /^ğ|[^aeıioöuüâ]ğ/)];
export const BALTIC = [latin("ąčęėįšųūž"), latin("āčēģīķļņšūž"), latin("õäöüšž", /õ$|[cwy]/)];
export const CYRILLIC: Spelling[] = [
  {
    letters: /^[а-яёіїєґўђјљњћџ]+$/,
    never: /^[ьъы]|[^аеёиоуыэюяіїє]й|[аеиоуыэюя][ьъы]|[^аеёиоуыэюяіїєъьр]{5}|^[^аеёиоуыэюяіїєър]{4}$/,
  },
];
export const GREEK: Spelling[] = [
  { letters: /^[ά-ώΐ]+$/, never: /ς.|[βγδζθκμξπστφχψ]$|[άέήίόύώ].*[άέήίόύώ]|ΰ/ },
];
export const HEBREW: Spelling[] = [{ letters: /^[א-ת]+$/, never: /[ךםןףץ].|.[כמנצ]$/ }];
export const ARABIC: Spelling[] = [{ letters: /^[ء-غف-يپچژکگ]+$/, never: /ة.|^[ةىئؤء]/ }];

const BETWEEN_WORDS = /[@[-`{-~\u00a0]|[–—…](?!\p{Ll})|(?<=^\p{L}{1,2}|dell|all)[’´]|’(?=s?$)/u;
const EDGE_PUNCTUATION = /^[“‘«„¿]|[”»®™ºª°]$/g;
const SYMBOL = /^[£€¥§©·•×½№]?$/;
const SOUND_CASE = /^(\p{Lu}[\p{Lu}ß]*|(Ma?c|[DdOL][aei]?)?\p{Lu}?[\p{Ll}\p{Lo}]+)$/u;

export function isSpelledLike(text: string, languages: readonly Spelling[]): boolean {
  return text.split(BETWEEN_WORDS).every((token) => {
    const word = token.replace(EDGE_PUNCTUATION, "");
    if (SYMBOL.test(word) || /^[a-z]+$/i.test(word)) return true;
    if (!SOUND_CASE.test(word) || /^[\u00c0-\u024f]{3,}$/.test(word)) return false;
    const folded = word.toLowerCase();
    return languages.some(({ letters, never }) => letters.test(folded) && !never?.test(folded));
  });
}
