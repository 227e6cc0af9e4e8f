import './theme.css';
import './components.css';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './components.js';

const THEME_KEY = 'fragtree-theme';
const MOON = 'M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5Z';
const SUN =
  'M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8Zm0-6v2m0 16v2M2 12h2m16 0h2M5 5l1.4 1.4m11.2 11.2L19 19M5 19l1.4-1.4M17.6 6.4 19 5';

/** Browsers may refuse storage to a page that was opened from disk. The choice then lasts until it is closed. */
function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function ThemeSwitch(): VNode {
  const [chosen, choose] = useState(() => withStorage((storage) => storage.getItem(THEME_KEY)));
  useLayoutEffect(() => {
    if (!chosen) return;
    document.documentElement.dataset.theme = chosen;
    withStorage((storage) => storage.setItem(THEME_KEY, chosen));
  }, [chosen]);
  const dark = chosen ? chosen === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  const other = dark ? 'light' : 'dark';
  const label = `Switch to the ${other} theme`;
  return (
    <button class="quiet" title={label} aria-label={label} onClick={() => choose(other)}>
      <Icon path={dark ? SUN : MOON} />
    </button>
  );
}

function Logo(): VNode {
  return (
    <svg width="26" height="26" viewBox="0 0 24 24" aria-hidden="true">
      <rect width="24" height="24" rx="6" fill="#0f766e" />
      <path d="M12 6.5 6.5 17M12 6.5 17.5 17m-3-5.5L12 17" stroke="#fff" stroke-width="1.3" fill="none" />
      <path d="M12 6.5h0M6.5 17h0M12 17h0m5.5 0h0" stroke="#fff" stroke-width="4" stroke-linecap="round" />
    </svg>
  );
}

export interface Tab {
  label: string;
  href: string;
  current: boolean;
}

interface ShellProps {
  tabs: Tab[];
  /** Stands at the right of the top bar. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

/** The frame of every page. It brings the stylesheets. */
export function Shell({ tabs, tools, children }: ShellProps): VNode {
  const main = useRef<HTMLElement>(null);
  return (
    <>
      <header class="top-bar">
        <button class="skip" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <a class="brand" href="#/">
          <Logo />
          fragtree
        </a>
        <nav aria-label="Views">
          {tabs.map(({ label, href, current }) => (
            <a key={href} href={href} aria-current={current ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <div class="row">
          {tools}
          <ThemeSwitch />
        </div>
      </header>
      <main class="stack" ref={main} tabIndex={-1}>
        {children}
      </main>
    </>
  );
}
