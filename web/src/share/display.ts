// How the page is shown, as far as a link can say.

export type View = "start" | "estimate" | "comparison" | "playground";

export interface Display {
  /** The view that is wanted, which may have to wait for data. */
  view: View;
  /** The part of the analysis that is on show: an effect's name, or checks, export or data. Otherwise the overview. */
  panel?: string;
  compact: boolean;
  theme?: "light" | "dark";
  /** The example that the playground starts with. */
  example?: string;
  /** Where its sliders start, as a link spells them. */
  knobs?: Record<string, string>;
}
