import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";

interface Props {
  label: string;
  tabs: { name: string; title: string }[];
  /** Makes the panel of the tab at an index. Only the chosen one is made. */
  panel: (index: number) => ComponentChildren;
  /** Given together, these let the owner hold the choice. */
  chosen?: string;
  onChoose?: (name: string) => void;
}

/** One panel at a time. The arrow keys, Home and End move between the tabs, and Tab moves into the panel. */
export function Tabs({ label, tabs, panel, ...owner }: Props): JSX.Element {
  const id = useId();
  const [own, setOwn] = useState<string>();
  const name = owner.chosen ?? own;
  const choose = owner.onChoose ?? setOwn;
  const found = tabs.findIndex((tab) => tab.name === name);
  const chosen = Math.max(0, found);
  const onKeyDown = (event: KeyboardEvent): void => {
    const moves: Record<string, number> = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: -1 };
    const move = moves[event.key];
    if (move === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const next = (move + tabs.length) % tabs.length;
    choose(tabs[next]?.name ?? "");
    document.getElementById(`${id}-${next}`)?.focus();
  };
  return (
    <div class="tabs">
      <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map((tab, i) => (
          <button
            type="button"
            role="tab"
            class="tab"
            key={tab.name}
            id={`${id}-${i}`}
            aria-selected={i === chosen}
            aria-controls={`${id}-panel`}
            tabIndex={i === chosen ? 0 : -1}
            onClick={() => choose(tab.name)}
          >
            {tab.title}
          </button>
        ))}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a panel that starts with text must take the focus */}
      <div role="tabpanel" id={`${id}-panel`} aria-labelledby={`${id}-${chosen}`} tabIndex={0} key={tabs[chosen]?.name}>
        {panel(chosen)}
      </div>
    </div>
  );
}
