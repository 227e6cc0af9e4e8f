import type { ComponentChildren, VNode } from 'preact';

export type Tone = 'good' | 'warning' | 'bad';

interface Content {
  children?: ComponentChildren;
}

interface CardProps extends Content {
  title: string;
  /** A quiet line beside the title. */
  hint?: ComponentChildren;
  actions?: ComponentChildren;
}

/** A titled panel. Its content reaches the edges, as tables and figures want; give text the class `padded`. */
export function Card({ title, hint, actions, children }: CardProps): VNode {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <p>{hint}</p>
        <div class="row">{actions}</div>
      </header>
      {children}
    </section>
  );
}

/** A headline figure, for a row of class `stats`. */
export function Stat(props: Content & { label: string; value: ComponentChildren; tone?: Tone }): VNode {
  return (
    <div class={`stat ${props.tone ?? ''}`}>
      {props.label}
      <strong>{props.value}</strong>
      {props.children}
    </div>
  );
}

export function Badge({ tone, children }: Content & { tone?: Tone }): VNode {
  return <span class={`badge ${tone ?? ''}`}>{children}</span>;
}

export function Notice({ tone, children }: Content & { tone?: Tone }): VNode {
  return (
    <p class={`notice ${tone ?? ''}`} role={tone === 'bad' ? 'alert' : 'note'}>
      {children}
    </p>
  );
}

/** A small bar for a share from 0 to 1. It only illustrates, so put the number beside it. */
export function Meter({ share, tone }: { share: number; tone?: Tone }): VNode {
  return (
    <span class={`meter ${tone ?? ''}`} aria-hidden="true">
      <span style={{ width: `${100 * share}%` }} />
    </span>
  );
}

/** `path` is stroked on a grid of 24 by 24. */
export function Icon({ path }: { path: string }): VNode {
  return (
    <svg class="icon" width="16" height="16" viewBox="0 0 24 24" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}
