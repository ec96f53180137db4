// The comparison's page: its data, its columns, its findings and its exports.

import type { JSX } from "preact";
import { type Dataset, isComparisonOutdated } from "../page/state";
import type { Draft } from "../page/study";
import { comparisonSubject } from "../page/subject";
import { Findings } from "./comparison";
import { Data } from "./data";
import { Outdated } from "./outdated";
import { Feedback, type WithStore } from "./parts";
import { Share } from "./share";
import { StudyCard } from "./study";

interface Props extends WithStore {
  dataset: Dataset;
  study: Draft;
  /** Leaves out the settings, the tables and the exports. */
  brief: boolean;
}

export function ComparisonPage({ store, dataset, study, brief }: Props): JSX.Element {
  const { compared } = store.state;
  return (
    <>
      {brief ? <Feedback store={store} place="comparison" /> : <Data store={store} dataset={dataset} />}
      {!brief && <StudyCard store={store} study={study} />}
      {compared && (
        <Outdated.Provider value={isComparisonOutdated(store.state) ? { store, compared } : undefined}>
          <Findings compared={compared} brief={brief} />
          {!brief && <Share store={store} dataset={dataset} subject={comparisonSubject(store, dataset, compared)} />}
        </Outdated.Provider>
      )}
    </>
  );
}
