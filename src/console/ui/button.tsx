import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { Link } from "wouter";

interface Look {
  tone?: "primary" | "danger" | "quiet";
  icon?: LucideIcon;
}

interface ButtonProps extends Look, ComponentProps<"button"> {
  isBusy?: boolean;
}

/** A busy one ignores presses but is not disabled, which would lose the keyboard's place. */
export function Button({ tone, icon: Icon, isBusy, onClick, children, ...rest }: ButtonProps): ReactNode {
  function press(event: MouseEvent<HTMLButtonElement>): void {
    // The second click of a double one can come before the button has been told that it is busy.
    const isRepeat = isBusy !== undefined && event.detail > 1;
    if (isBusy || isRepeat) event.preventDefault();
    else onClick?.(event);
  }
  return (
    <button
      type="button"
      className={`button ${tone ?? ""}`}
      aria-disabled={isBusy || undefined}
      onClick={press}
      {...rest}
    >
      {isBusy ? <LoaderCircle className="spinner" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function LinkButton({
  tone,
  icon: Icon,
  href,
  children,
}: Look & { href: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} className={`button ${tone ?? ""}`}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
