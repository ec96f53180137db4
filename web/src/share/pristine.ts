/** The page as it was loaded, before anything was drawn in it or added to it. */
export const pristine = document.documentElement.cloneNode(true) as HTMLElement;
