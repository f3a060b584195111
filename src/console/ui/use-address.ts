import { useSearchParams } from "wouter";

type Values = Record<string, string | undefined>;

/** The state of a view, which is kept in its address so that it can be shared. A blank value is left out. */
export function useAddress(): [values: Values, change: (changes: Values) => void] {
  const [params, setParams] = useSearchParams();
  function change(changes: Values): void {
    const all = Object.entries({ ...Object.fromEntries(new URLSearchParams(location.search)), ...changes });
    setParams(new URLSearchParams(all.filter((pair): pair is [string, string] => Boolean(pair[1]))), {
      replace: true,
    });
  }
  return [Object.fromEntries([...params].filter(([, value]) => value !== "")), change];
}
