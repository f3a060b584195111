/**
 * Asks for each item while the one before is being dealt with. Only for reading that uses nothing up at
 * the source, because the item that is ahead may never be taken.
 */
export async function* readAhead<Item, Result>(
  items: AsyncIterator<Item, Result>,
): AsyncGenerator<Item, Result> {
  let next = await items.next();
  while (!next.done) {
    const coming = items.next();
    const settled = Promise.allSettled([coming]);
    try {
      yield next.value;
    } finally {
      // A request that is under way may be renewing a token, which must be kept.
      await settled;
    }
    next = await coming;
  }
  return next.value;
}
