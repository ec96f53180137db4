import type { JSX } from "preact";
import { useLayoutEffect, useReducer, useState } from "preact/hooks";
import { embedded } from "../page/frame";
import { viewOf } from "../page/state";
import type { View } from "../share/display";
import { ComparisonPage } from "./comparison-page";
import { Feedback, Fold, type WithStore } from "./parts";
import { Playground } from "./playground";
import { Results } from "./results";
import { Start } from "./start";
import { Workbench } from "./workbench";

export function App({ store }: WithStore): JSX.Element {
  const [, redraw] = useReducer((n: number, _: undefined) => n + 1, 0);
  const [expanded, setExpanded] = useState(false);
  // A run that starts by itself must not take the form from someone who is filling it in.
  const [editing, setEditing] = useState(false);
  const { display, dataset, outcome, lesson, catalogue, task, study } = store.state;
  useLayoutEffect(() => {
    store.watch(() => redraw(undefined));
  }, [store]);
  const theme = display.theme ?? store.state.hostTheme ?? "auto";
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    document.documentElement.classList.toggle("embedded", embedded);
  }, [theme]);
  const compact = display.compact && !expanded;
  const brief = compact && !editing && display.view !== "start" && (outcome !== undefined || task !== undefined);
  const shown = viewOf(store.state);
  const tab = (view: View, label: string): JSX.Element => (
    <button
      type="button"
      class="tab"
      aria-pressed={(dataset || shown !== "start" ? shown : "estimate") === view}
      onClick={() => store.set({ display: { ...display, view } })}
    >
      {label}
    </button>
  );
  return (
    <div class={compact ? "page compact" : "page"}>
      <header class={compact ? "unseen" : "masthead"}>
        <h1>
          <svg viewBox="0 0 32 32" width="28" height="28" aria-hidden="true">
            <path d="M3 27 16 10h13" />
          </svg>
          RKD Lab
        </h1>
        {!compact && (
          <nav aria-label="Views">
            {tab("estimate", "Analysis")}
            {study && dataset && tab("comparison", "Comparison")}
            {tab("playground", "Playground")}
          </nav>
        )}
      </header>
      <main>
        {lesson && (lesson.title || lesson.note) && (
          <section class="card lesson">
            <h2>{lesson.title || "Lesson"}</h2>
            <p>{lesson.note}</p>
          </section>
        )}
        {shown === "playground" ? (
          <Playground store={store} />
        ) : shown === "comparison" && study && dataset ? (
          <>
            <ComparisonPage store={store} dataset={dataset} study={study} brief={compact} />
            {compact && (
              <button type="button" onClick={() => setExpanded(true)}>
                Show settings and tables
              </button>
            )}
          </>
        ) : brief ? (
          <>
            {dataset ? <Results store={store} dataset={dataset} /> : <Feedback store={store} place="data" />}
            <button type="button" onClick={() => setExpanded(true)}>
              Show settings, tables and checks
            </button>
          </>
        ) : dataset && shown === "estimate" ? (
          <Workbench store={store} dataset={dataset} onEditing={setEditing} />
        ) : (
          <Start store={store} />
        )}
      </main>
      {!compact && (
        <footer>
          <p>
            RKD Lab {catalogue.version}, MIT licence. The method is Wang and Zhang's, from{" "}
            <cite>
              A Unified Framework for Identification and Inference of Local Treatment Effects in Sharp Regression Kink
              Designs
            </cite>{" "}
            (arXiv 2506.11663).
          </p>
          <Fold summary="Licences">
            <pre>{document.querySelector<HTMLTemplateElement>("#notices")?.content.textContent}</pre>
          </Fold>
        </footer>
      )}
    </div>
  );
}
