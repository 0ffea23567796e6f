// Lets what is out of sight leave the network to the first screen.

let release: () => void;
const done = new Promise<void>((resolve) => (release = resolve));

export function finishFirstScreen(): void {
  release();
}

/** Resolves when the element comes into sight, or else when the first screen is complete. */
export function whenWanted(element: Element): Promise<void> {
  let observer: IntersectionObserver;
  const seen = new Promise<void>((resolve) => {
    observer = new IntersectionObserver((all) => all.some((it) => it.isIntersecting) && resolve());
    observer.observe(element);
  });
  return Promise.race([done, seen]).finally(() => observer.disconnect());
}
