import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Badge, Notice } from '../../../common/browser/components.js';
import { counted, formatPercent } from '../../../common/browser/format.js';
import { addressOf, updateQuery } from '../../../common/browser/route.js';
import type { Answer } from '../../queries/index.js';
import { Await, useAnswer } from '../ask.js';
import { Adduct, formatMz, Formula } from '../chemistry.js';
import { MoleculeFigure } from '../figures/molecule.js';
import { SpectrumFigure } from '../figures/spectrum.js';
import { type Pointing, sticksOf } from '../figures/sticks.js';
import { TreeFigure } from '../figures/tree.js';
import { compoundAddress, titleOf } from '../links.js';
import { Heading, MZ } from '../parts.js';
import { Candidates, Matches, Substructures } from './compound-lists.js';
import { hasNeighbors, isSearch, type ViewProps } from './view.js';

type Compound = Answer<'compound'>;

function Header({ compound, run }: { compound: Compound } & ViewProps): VNode {
  const { id, tree, retentionTimeSeconds, source, inchikey } = compound;
  const step = (label: string, to: string | undefined): VNode => (
    <button disabled={to === undefined} onClick={() => location.assign(compoundAddress(to!))}>
      {label}
    </button>
  );
  const actions = (
    <>
      {hasNeighbors(run) && (
        <>
          <a class="button" href={addressOf(['heatmap'], { focus: id })}>
            In the heat map
          </a>
          <a class="button" href={addressOf(['network'], { focus: id })}>
            In the network
          </a>
        </>
      )}
      {step('Previous', compound.previous)}
      {step('Next', compound.next)}
    </>
  );
  return (
    <Heading title={titleOf(compound)} actions={actions}>
      <strong>
        <Formula>{compound.formula}</Formula> <Adduct>{compound.adduct}</Adduct>
      </strong>
      <span>
        {MZ} {formatMz(compound.precursorMz)}
      </span>
      {retentionTimeSeconds !== undefined && <span>{(retentionTimeSeconds / 60).toFixed(2)} min</span>}
      <span title={source && `${source.file}, ${source.position}`}>id {id}</span>
      {inchikey && <span>{inchikey}</span>}
      {tree.exact !== undefined && (
        <Badge tone={tree.exact ? 'good' : 'warning'}>{tree.exact ? 'tree proven optimal' : 'tree not exact'}</Badge>
      )}
      {compound.searchComplete === false && <Badge tone="warning">formula search cut short</Badge>}
    </Heading>
  );
}

function Details(props: { compound: Compound } & ViewProps): VNode {
  const { compound, run, query } = props;
  const { id, tree, candidates = [], matches } = compound;
  const annotation = useAnswer('substructures', { id });
  const substructures = annotation.value ?? [];
  const [hovered, onPoint] = useState<number>();
  const selected = query.fragment === undefined ? undefined : Number(query.fragment);
  const pointing: Pointing = {
    key: hovered ?? selected,
    onPoint,
    onSelect: (fragment) => updateQuery({ fragment: fragment === selected ? undefined : fragment }),
  };
  const sticks = sticksOf(compound, (fragment) => ({ key: fragment }));
  const smiles = substructures.at(0)?.molecule ?? compound.smiles;
  const part = substructures.find(({ fragment }) => fragment === pointing.key);
  const explained = candidates.at(0)?.explainedIntensity;
  return (
    <>
      <Header {...props} />
      {compound.warnings?.map((warning) => (
        <Notice tone="warning">{warning[0].toUpperCase() + warning.slice(1)}</Notice>
      ))}
      {!compound.peaks && (
        <Notice>
          This report had no room for this compound's full spectrum and its formula candidates. The command{' '}
          <code>fragtree view</code> shows them.
        </Notice>
      )}
      <div class={smiles || matches.length > 0 ? 'with-aside' : 'stack'}>
        <div class="stack">
          <SpectrumFigure
            title="Spectrum"
            hint={
              explained === undefined
                ? 'Only the peaks of the tree are known'
                : `${sticks.filter(({ formula }) => formula).length} of ${counted(sticks.length, 'peak')} explained, ${formatPercent(explained)} of the intensity`
            }
            file={`${id} spectrum`}
            sides={[{ sticks }]}
            pointing={pointing}
          />
          <TreeFigure
            title="Fragmentation tree"
            hint={counted(tree.fragments.length, 'fragment')}
            file={`${id} tree`}
            panes={[{ tree, keyOf: (fragment) => fragment }]}
            pointing={pointing}
          />
          {candidates.length > 0 && <Candidates candidates={candidates} />}
        </div>
        <div class="stack follows">
          {smiles && (
            <MoleculeFigure
              title="Structure"
              hint={part && <Formula>{part.formula}</Formula>}
              file={`${id} structure`}
              smiles={smiles}
              height={250}
              drawing={part?.drawing}
            />
          )}
          {matches.length > 0 && (
            <Matches id={id} matches={matches} title={isSearch(run) ? 'Library hits' : 'Neighbours'} />
          )}
        </div>
      </div>
      <Await asked={annotation}>{(rows) => rows.length > 0 && <Substructures {...{ tree, rows, pointing }} />}</Await>
    </>
  );
}

export function CompoundView(props: ViewProps): VNode {
  return (
    <Await asked={useAnswer('compound', { id: props.path[1] })}>
      {(compound) => <Details compound={compound} {...props} />}
    </Await>
  );
}
