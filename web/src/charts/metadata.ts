/** What a figure's file says of itself, outside the picture. */
export interface Metadata {
  title: string;
  caption: string;
  /** How the figure was made, with a line for each part. */
  settings: string;
}

export const software = "RKD Lab";
