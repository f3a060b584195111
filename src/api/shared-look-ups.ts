interface Flight<Answer> {
  answer: Promise<Answer>;
  next?: Promise<Answer>;
}

/**
 * All who ask while a look-up of their key is under way share the next one. Unlike a cache, it never gives
 * an answer that is older than the question, so a revoked token stops working at once.
 */
export function sharingLookUps<Answer>(
  lookUp: (key: string) => Promise<Answer>,
): (key: string) => Promise<Answer> {
  const flights = new Map<string, Flight<Answer>>();

  function start(key: string): Promise<Answer> {
    const flight: Flight<Answer> = {
      answer: lookUp(key).finally(() => {
        if (!flight.next) flights.delete(key);
      }),
    };
    flights.set(key, flight);
    return flight.answer;
  }

  return (key) => {
    const flight = flights.get(key);
    if (!flight) return start(key);
    const again = (): Promise<Answer> => start(key);
    flight.next ??= flight.answer.then(again, again);
    return flight.next;
  };
}
