import { type PointerEvent, type ReactNode, useState } from "react";
import { useMe } from "../session/session.js";
import { Section } from "../ui/page.js";
import { count } from "../words/numbers.js";
import { dayOf, timeOf } from "../words/times.js";

interface Point {
  at: string;
  value: number;
}

interface TrendProps {
  title: string;
  now: number;
  note?: string;
  tone?: "danger";
  /** At even steps of time. */
  points: Point[];
}

const HEIGHT = 100;
const TWO_DAYS_MS = 2 * 86_400_000;

export function TrendChart({ title, now, note, tone, points }: TrendProps): ReactNode {
  const { timeZone } = useMe().tenant;
  const [pointed, setPointed] = useState<number>();
  const [first] = points;
  const when = first && Date.now() - Date.parse(first.at) > TWO_DAYS_MS ? dayOf : timeOf;
  const shown = points[pointed ?? -1];
  const values = points.map(({ value }) => value);
  const most = Math.max(...values, 1);
  // From nought, so that a small change looks small. A count holds until the next, so the line is of steps.
  const steps = values
    .map((value, index) => `V${HEIGHT - (0.92 * HEIGHT * value) / most}H${index + 1}`)
    .join("");
  const line = steps.replace("V", "M0,");

  function point({ clientX, currentTarget }: PointerEvent<SVGSVGElement>): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    setPointed(Math.floor(((clientX - left) / width) * points.length));
  }
  return (
    <Section title={title}>
      <p className="headline">
        <strong>{count(shown?.value ?? now)}</strong>
        <span className="muted">{shown ? when(shown.at, timeZone) : note}</span>
      </p>
      {first && (
        <div className={`trend ${tone ?? ""}`}>
          <svg
            role="img"
            aria-label={`From ${count(first.value)} on ${when(first.at, timeZone)} to ${count(now)} now, and at most ${count(Math.max(...values))}`}
            viewBox={`0 0 ${points.length} ${HEIGHT}`}
            preserveAspectRatio="none"
            onPointerMove={point}
            onPointerLeave={() => setPointed(undefined)}
          >
            <path className="area" d={`${line}V${HEIGHT}H0Z`} />
            <path className="line" d={line} />
            {pointed !== undefined && <path className="cursor" d={`M${pointed + 0.5},0V${HEIGHT}`} />}
          </svg>
          <p className="hint">
            <span>{when(first.at, timeZone)}</span>
            <span>Now</span>
          </p>
        </div>
      )}
    </Section>
  );
}
