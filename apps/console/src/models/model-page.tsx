import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { supports } from '#contract';
import { deleteModel, getModel, type ModelWithDataset, promoteModel } from '../api/operations/models.js';
import { pathOf, refOf, titleOf } from '../api/refs.js';
import { client } from '../api/session.js';
import { useModels } from '../api/use-catalog.js';
import { useData } from '../api/use-data.js';
import { Lineage } from '../lineage/lineage.js';
import { formatMoment } from '../text/times.js';
import { wordsOf } from '../text/words.js';
import { ActionButton, ConfirmButton } from '../ui/action-button.js';
import { type Download, DownloadMenu } from '../ui/download-menu.js';
import { Badge, Page, Tabs } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { VersionLink, VersionPicker } from '../ui/versioned.js';
import { ModelOverview } from './model-overview.js';
import { PredictView } from './predict-view.js';

const TABS = ['overview', 'predict', 'lineage'];

function downloadsOf(model: ModelWithDataset): Download[] {
  const onnxName = `${titleOf(model)}.onnx`;
  const onnx: Download = {
    label: 'Model as ONNX',
    fileName: onnxName,
    call: { path: `/v1/models/${model.id}/export?format=onnx`, saveAs: onnxName },
    fetch: () => client().models.export(model.id),
  };
  const report: Download = {
    label: 'Report as JSON',
    fileName: `${titleOf(model)}.json`,
    call: getModel({ ref: refOf(model) }),
    fetch: () => Promise.resolve(new Response(JSON.stringify(model, null, 2))),
  };
  return supports(model.algorithm, 'onnx') ? [onnx, report] : [report];
}

function Opened({ model, tab = '' }: { model: ModelWithDataset; tab?: string }): ReactNode {
  const current = TABS.includes(tab) ? tab : 'overview';
  const ref = refOf(model);
  return (
    <Page
      title={titleOf(model)}
      marks={
        <>
          <VersionPicker current={model} all={useModels().data} tab={current} />
          {model.promoted && <Badge tone="good">Promoted</Badge>}
        </>
      }
      summary={
        <>
          {wordsOf(model.algorithm)}
          {model.target !== null && ` · predicts ${model.target}`}
          {model.dataset && (
            <>
              {' '}
              · trained on <VersionLink to={model.dataset} />
            </>
          )}{' '}
          · {formatMoment(model.createdAt)}
        </>
      }
      actions={
        <>
          {model.target !== null && (
            <Link className="button" href={`/compare?${new URLSearchParams({ a: ref })}`}>
              Compare
            </Link>
          )}
          {model.name !== null && !model.promoted && (
            <ActionButton call={promoteModel({ ref })} title="Make the bare name mean this version">
              Promote
            </ActionButton>
          )}
          <DownloadMenu downloads={downloadsOf(model)} />
          <ConfirmButton
            call={deleteModel({ ref })}
            question={`Delete ${ref}?`}
            consequence="This version goes for good. Other versions, and its predictions, stay."
            onDone={() => navigate('/models')}
          >
            Delete
          </ConfirmButton>
        </>
      }
    >
      <Tabs base={pathOf(model.id)} tabs={TABS.map((path) => [path, wordsOf(path)])} current={current} />
      {current === 'overview' && <ModelOverview model={model} />}
      {current === 'predict' && <PredictView model={model} />}
      {current === 'lineage' && <Lineage of={model} />}
    </Page>
  );
}

export default function ModelPage({ reference, tab }: { reference: string; tab?: string }): ReactNode {
  return (
    <Loaded from={useData(getModel({ ref: reference }))}>
      {({ model }) => <Opened key={model.id} model={model} tab={tab} />}
    </Loaded>
  );
}
