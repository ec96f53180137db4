/** Resolves in a task of its own, once the browser has had the chance to draw and to take input. */
export const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
