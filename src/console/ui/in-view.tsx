import { type ReactNode, useEffect, useRef } from "react";

/** Scrolls to its content when that appears, which in a long dialog would otherwise be out of sight. */
export function InView({ children }: { children: ReactNode }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <div ref={box} className="stack in-view">
      {children}
    </div>
  );
}
