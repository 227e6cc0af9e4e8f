import type { ComponentChildren, VNode } from 'preact';
import { Badge, Card } from '../../../common/browser/components.js';
import { formatCount, formatPercent } from '../../../common/browser/format.js';
import { addressOf, updateQuery } from '../../../common/browser/route.js';
import type { CompoundRow, SortKey } from '../../queries/compounds.js';
import { Await, useAnswer } from '../ask.js';
import { Adduct, formatMz, Formula } from '../chemistry.js';
import { compoundAddress, pairAddress, titleOf } from '../links.js';
import { type Column, formatQ, Heading, MZ, Share, Switch, Table, TableFooter } from '../parts.js';
import { Shortened } from './shortened.js';
import { isSearch, type Run, type ViewProps } from './view.js';

const FIRST_ROWS = 5;

function nameCell(row: CompoundRow): ComponentChildren {
  return (
    <>
      <a href={compoundAddress(row.id)} title={row.name}>
        {titleOf(row)}
      </a>{' '}
      {!row.exact && <Badge tone="warning">not exact</Badge>}
      {row.name && row.name.toLowerCase() !== row.id.toLowerCase() && <small>{row.id}</small>}
    </>
  );
}

type TableColumn = Column<CompoundRow> & { key: SortKey; sortable?: false };

const allColumns = (match: string): TableColumn[] => [
  { key: 'name', title: 'Compound', cell: nameCell, kind: 'text' },
  { key: 'formula', title: 'Formula', cell: (row) => <Formula>{row.formula}</Formula> },
  { key: 'adduct', title: 'Adduct', cell: (row) => <Adduct>{row.adduct}</Adduct> },
  { key: 'mz', title: MZ, cell: (row) => formatMz(row.precursorMz), kind: 'number' },
  {
    key: 'time',
    title: 'RT (min)',
    cell: ({ retentionTimeSeconds: time }) => time !== undefined && (time / 60).toFixed(2),
    kind: 'number',
  },
  { key: 'fragments', title: 'Fragments', cell: (row) => row.fragments, kind: 'number' },
  { key: 'score', title: 'Score', cell: (row) => row.score?.toFixed(1), kind: 'number' },
  {
    key: 'probability',
    title: 'Probability',
    cell: ({ probability }) => probability !== undefined && formatPercent(probability),
    kind: 'number',
  },
  {
    key: 'similarity',
    sortable: false,
    title: `Best ${match}`,
    cell: ({ id, best }) =>
      best && (
        <a href={pairAddress(id, best.id)} title="Show the alignment">
          {titleOf(best)}
        </a>
      ),
    kind: 'text',
  },
  {
    key: 'similarity',
    title: 'Similarity',
    cell: ({ best }) => best && <Share value={best.similarity} />,
    kind: 'number',
  },
  {
    key: 'q',
    title: 'q-value',
    cell: ({ best }) => best?.qValue !== undefined && formatQ(best.qValue),
    kind: 'number',
  },
];

/** Those that have values. */
const columnsOf = (run: Run, known: SortKey[]): TableColumn[] =>
  allColumns(isSearch(run) ? 'hit' : 'neighbour').filter(({ key }) => known.includes(key));

/** The top of the table, for the summary. */
export function FirstCompounds(run: Run): VNode {
  const all = (
    <a class="button" href={addressOf(['compounds'])}>
      All {formatCount(run.manifest.counts.compounds)}
    </a>
  );
  return (
    <Await asked={useAnswer('compounds')}>
      {({ rows, columns }) => (
        <Card title="Compounds" actions={all}>
          <div class="compounds">
            <Table rows={rows.slice(0, FIRST_ROWS)} columns={columnsOf(run, columns)} />
          </div>
        </Card>
      )}
    </Await>
  );
}

export function CompoundsView({ run, query }: ViewProps): VNode {
  const asked = useAnswer('compounds', query);
  const { inexactTrees, searchesCutShort } = run.manifest.counts;
  const descending = query.order === 'descending';

  function withSorting(column: TableColumn): Column<CompoundRow> {
    if (column.sortable === false) return column;
    const current = query.sort === column.key;
    const order = current && !descending ? 'descending' : undefined;
    return {
      ...column,
      title: (
        <button class="sort" onClick={() => updateQuery({ sort: column.key, order, page: undefined })}>
          {column.title}
        </button>
      ),
      sorted: current ? (descending ? 'descending' : 'ascending') : undefined,
    };
  }

  const filter = Boolean(inexactTrees || searchesCutShort || query.only) && (
    <Switch label="Only those that are not exact" name="only" value="inexact" />
  );
  return (
    <>
      <Heading title="Compounds" actions={filter}>
        {query.search
          ? `Matching “${query.search}”`
          : 'Search by name, id, formula, adduct or InChIKey, by m/z (195.09), or by a range of m/z (300-400).'}
      </Heading>
      <Shortened run={run} files={['compounds', 'neighbors', 'hits']} />
      <Await asked={asked}>
        {({ rows, columns, ...paging }) => (
          <div class="card compounds">
            {rows.length > 0 && <Table rows={rows} columns={columnsOf(run, columns).map(withSorting)} />}
            <TableFooter {...paging} />
          </div>
        )}
      </Await>
    </>
  );
}
