import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { counted } from '../../../common/browser/format.js';
import { updateQuery } from '../../../common/browser/route.js';
import type { Answer } from '../../queries/index.js';
import { Await, useAnswer } from '../ask.js';
import { NetworkFigure } from '../figures/network.js';
import { Heading, Pager } from '../parts.js';
import { Shortened } from './shortened.js';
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
        onChange={({ currentTarget }) => updateQuery({ [name]: currentTarget.value, page: undefined, at: undefined })}
      />
    </label>
  );
}

function Explorer({ network, run, query }: { network: Answer<'network'> } & ViewProps): VNode {
  const { settings, components, familyCount, edgeCount, singletons } = network;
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
          {counted(familyCount, 'family', 'families')} with {counted(edgeCount, 'edge')}, and{' '}
          {counted(singletons, 'single compound')}
        </span>
      </Heading>
      <Shortened run={run} files={['compounds', 'neighbors']} />
      {components.length > 0 && (
        <NetworkFigure
          title="Families, largest first"
          hint="A node opens its compound, an edge its alignment. Thicker is more similar."
          file={`${run.name} network`}
          actions={<Pager {...network} />}
          {...{ components, query }}
        />
      )}
    </>
  );
}

export function NetworkView(props: ViewProps): VNode {
  const { minSimilarity, topK, maxComponentSize, page, focus } = props.query;
  const asked = useAnswer('network', { minSimilarity, topK, maxComponentSize, page, focus });
  return <Await asked={asked}>{(network) => <Explorer network={network} {...props} />}</Await>;
}
