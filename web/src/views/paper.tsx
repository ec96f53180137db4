import { type ComponentChildren, h, type JSX } from "preact";
import { useMemo } from "preact/hooks";

const tags = /^(table|caption|thead|tbody|tfoot|tr|th|td|p|div|span|b|i|em|strong|sub|sup|br)$/;
const attributes = ["colspan", "rowspan", "scope", "style"];

/** Rebuilds a table's markup and no other. Go escapes users' text; this holds even if it did not. */
function rebuild(node: Node): ComponentChildren {
  if (!(node instanceof Element)) return node instanceof Text ? node.data : null;
  const children = [...node.childNodes].map(rebuild);
  if (!tags.test(node.localName)) return children;
  const kept = [...node.attributes].filter(({ name }) => attributes.includes(name));
  return h(node.localName, Object.fromEntries(kept.map(({ name, value }) => [name, value])), ...children);
}

/** Go's HTML table, as it will look on paper. */
export function Paper({ html }: { html: string }): JSX.Element {
  const content = useMemo(() => rebuild(new DOMParser().parseFromString(html, "text/html").body), [html]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must take the focus
    <section class="paper" tabIndex={0} aria-label="Preview of the table">
      {content}
    </section>
  );
}
