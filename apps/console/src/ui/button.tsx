import type { ComponentProps, ReactNode } from 'react';
import type { Role } from '#contract';
import { useHasRole } from '../shell/viewer.js';
import { Icon, type IconName } from './icon.js';

export interface ButtonProps extends ComponentProps<'button'> {
  look?: 'primary' | 'quiet' | 'danger';
  icon?: IconName;
  /** The role without which it is disabled. */
  needs?: Role;
  isBusy?: boolean;
}

export function Button({ look, icon, needs, isBusy, children, onClick, ...rest }: ButtonProps): ReactNode {
  const isForbidden = !useHasRole(needs);
  return (
    <button
      type="button"
      {...rest}
      className={`button ${look ?? ''}`}
      disabled={isForbidden || rest.disabled}
      title={isForbidden ? `This needs a key with the role ${needs}.` : (rest.title ?? rest['aria-label'])}
      aria-busy={isBusy}
      // Not disabled while busy, which would take the keyboard's focus away.
      onClick={isBusy ? (event) => event.preventDefault() : onClick}
    >
      {isBusy ? <span className="spinner" /> : icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
