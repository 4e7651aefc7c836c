import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

interface ButtonProps extends ComponentProps<"button"> {
  tone?: "primary" | "plain" | "quiet";
  icon?: LucideIcon;
}

export function Button({ tone = "plain", icon: Icon, className = "", children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${tone} ${className}`} {...rest}>
      {Icon && <Icon size={15} aria-hidden />}
      {children !== undefined && <span className="button-text">{children}</span>}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }): ReactNode {
  return <Button tone="quiet" className="icon-only" aria-label={label} title={label} {...rest} />;
}
