// The comparison's page: its data, its columns, its findings and its exports.

import type { JSX } from "preact";
import { type Dataset, isComparisonOutdated } from "../page/state";
import type { Draft } from "../page/study";
import { comparisonSubject } from "../page/subject";
import { panelsOn } from "../page/table-style";
import { Findings } from "./comparison";
import { Source } from "./data";
import { Outdated } from "./outdated";
import { Feedback, type WithStore } from "./parts";
import { Refused } from "./reading";
import { Share } from "./share";
import { StudyCard } from "./study";
import { TableCard } from "./table";

interface Props extends WithStore {
  dataset: Dataset;
  study: Draft;
  /** Leaves out the settings, the tables and the exports. */
  brief: boolean;
}

export function ComparisonPage({ store, dataset, study, brief }: Props): JSX.Element {
  const { compared } = store.state;
  const subject = compared && comparisonSubject(store, dataset, compared);
  return (
    <>
      {!brief && <h2 class="unseen">Data</h2>}
      {brief ? (
        <Feedback store={store} place="comparison" />
      ) : (
        <div class="card source">
          <Source store={store} dataset={dataset} />
        </div>
      )}
      <Feedback store={store} place="data" />
      <Refused store={store} />
      {!brief && <StudyCard store={store} study={study} />}
      {compared && subject && (
        <Outdated.Provider value={isComparisonOutdated(store.state) ? { store, compared } : undefined}>
          <Findings compared={compared} brief={brief} differences={panelsOn(subject).includes("differences")}>
            {!brief && <TableCard store={store} subject={subject} />}
          </Findings>
          {!brief && <Share store={store} dataset={dataset} subject={subject} />}
        </Outdated.Provider>
      )}
    </>
  );
}
