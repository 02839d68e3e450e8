import type { VNode } from 'preact';

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  back: 'M10 3.5 5.5 8l4.5 4.5',
  forward: 'M6 3.5 10.5 8 6 12.5',
  close: 'M4 4l8 8M12 4l-8 8',
  grip: 'M4 6h8M4 10h8',
  pause: 'M6 3.5v9M10 3.5v9',
  play: 'M5 3.5v9L12.5 8z',
  plus: 'M8 3.5v9M3.5 8h9',
  retry: 'M3 8a5 5 0 1 0 1.7-3.7L3 6m0-3v3h3',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0m-1.2 3.3 3.2 3.2',
  trash: 'M3 4.5h10m-6.5 0v-2h3v2m-5 0 .5 9h6l.5-9',
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ icon, label, ...rest }: IconButtonProps): VNode {
  return (
    <button type="button" class="quiet square" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}

export function Logo(): VNode {
  return (
    <svg class="logo" viewBox="0 0 16 16" aria-hidden="true">
      <rect width="16" height="16" rx="4" />
      <path d="M4.5 4.5h7M8 8h3.5M4.5 11.5h7" />
      <circle cx="5" cy="8" r="1.3" />
    </svg>
  );
}
