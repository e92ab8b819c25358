import { type ReactNode, useId } from 'react';

/** The attributes that tie a control to its label and hint. */
export interface Control {
  id?: string;
  'aria-describedby'?: string;
  'aria-label'?: string;
}

interface FieldProps {
  label: string;
  hint?: string;
  children: (control: Control) => ReactNode;
}

export function Field({ label, hint, children }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Form({
  className = 'stack',
  onSubmit,
  children,
}: {
  className?: string;
  onSubmit: () => void;
  children: ReactNode;
}): ReactNode {
  return (
    <form
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
