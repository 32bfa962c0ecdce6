import type { JSX } from "preact";

const PATHS = {
  logo: "M10.5 6.5 7 17.5M17 6.5l-3.5 11",
  search: "M17 11a6 6 0 1 1-12 0 6 6 0 0 1 12 0m3 9-4.5-4.5",
  theme: "M20 12a8 8 0 1 1-16 0 8 8 0 0 1 16 0M12 4v16m3-14.5v13m2.5-11v9",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  check: "m5 12.5 4.5 4.5L19 7.5",
  cross: "m7 7 10 10M17 7 7 17",
  clock: "M20 12a8 8 0 1 1-16 0 8 8 0 0 1 16 0m-8-4v4l3 2",
  skip: "M7 12h10",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon ${name}-icon`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
