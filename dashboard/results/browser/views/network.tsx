import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Notice } from '../../../common/browser/components.js';
import { counted, formatCount } from '../../../common/browser/format.js';
import { updateQuery } from '../../../common/browser/route.js';
import type { Answer } from '../../queries/index.js';
import { Await, useAnswer } from '../ask.js';
import { NetworkFigure } from '../figures/network.js';
import { Heading, Pager } from '../parts.js';
import type { ViewProps } from './view.js';

interface SliderProps {
  label: string;
  /** Its key in the address. */
  name: string;
  value: number;
  min: number;
  max: number;
  step?: number;
}

/** The number follows the thumb at once; the network follows when it is let go. */
function Slider({ label, name, value, ...range }: SliderProps): VNode {
  const [shown, show] = useState(value);
  useLayoutEffect(() => show(value), [value]);
  return (
    <label class="slider">
      <span>
        {label} <b>{range.step ? shown.toFixed(2) : shown}</b>
      </span>
      <input
        type="range"
        {...range}
        value={shown}
        onInput={({ currentTarget }) => show(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => updateQuery({ [name]: currentTarget.value, page: undefined })}
      />
    </label>
  );
}

function Explorer({ network, run, query }: { network: Answer<'network'> } & ViewProps): VNode {
  const { settings, components, componentCount, edgeCount, singletons, pageCount } = network;
  const listed = run.manifest.settings.neighbors;
  const sliders = (
    <>
      <Slider
        label="Least similarity"
        name="minSimilarity"
        value={settings.minSimilarity}
        min={0}
        max={1}
        step={0.01}
      />
      <Slider label="Mutual top" name="topK" value={settings.topK ?? listed} min={1} max={listed} />
      <Slider
        label="Largest family"
        name="maxComponentSize"
        value={settings.maxComponentSize}
        min={2}
        max={network.maxComponentSize}
      />
    </>
  );
  return (
    <>
      <Heading title="Network" actions={sliders}>
        <span role="status">
          {counted(componentCount, 'family', 'families')} with {counted(edgeCount, 'edge')}
          {singletons > 0 && `, and ${formatCount(singletons)} without any, which are not drawn`}
        </span>
      </Heading>
      {network.focusIsAlone && <Notice>At these thresholds, {query.focus} has no edge.</Notice>}
      {components.length === 0 ? (
        <p class="card empty">No pair passes these thresholds. Lower the least similarity.</p>
      ) : (
        <NetworkFigure
          title={pageCount > 1 ? `${counted(components.length, 'family', 'families')}, by size` : 'Families'}
          hint="A node opens its compound, an edge its alignment. Thicker is more similar."
          file={`${run.name} network`}
          actions={<Pager {...network} />}
          components={components}
          focus={query.focus}
        />
      )}
    </>
  );
}

export function NetworkView(props: ViewProps): VNode {
  return (
    <Await asked={useAnswer('network', props.query)}>{(network) => <Explorer network={network} {...props} />}</Await>
  );
}
