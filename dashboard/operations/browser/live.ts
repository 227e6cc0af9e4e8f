import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../core/errors.js';
import { fetchJson } from '../../common/browser/fetch-json.js';
import type { Overview } from '../api.js';

const ASK_EVERY_MS = 1000;

/** How far back the load chart reaches. */
export const HISTORY_MS = 5 * 60_000;

export interface LoadSample {
  time: number;
  threads: number;
  busyThreads: number;
}

export interface Live {
  /** While a server is away, `cluster` is the last that was seen. */
  overview?: Overview;
  history: LoadSample[];
  /** The outcome of the last action. */
  said?: { text: string; failed: boolean };
  act: (path: string) => Promise<void>;
}

type Seen = Pick<Live, 'overview' | 'history'>;

export const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

function withNews(seen: Seen, news: Overview): Seen {
  if (!news.cluster) return { ...seen, overview: { ...news, cluster: seen.overview?.cluster } };
  const { workers, at } = news.cluster;
  const sample = {
    time: Date.parse(at),
    threads: sum(workers.map(({ threads }) => threads)),
    busyThreads: sum(workers.map(({ busyThreads }) => busyThreads)),
  };
  return { overview: news, history: [...seen.history.filter(({ time }) => time > sample.time - HISTORY_MS), sample] };
}

/** The cluster as it is now. A hidden tab asks nothing. */
export function useLive(): Live {
  const [seen, setSeen] = useState<Seen>({ history: [] });
  const [said, say] = useState<Live['said']>();
  const asked = useRef(0);

  async function refresh(): Promise<void> {
    const question = ++asked.current;
    const news = await fetchJson<Overview>('api/status').catch((error: unknown) => ({
      servers: { temporal: false, nats: false },
      problem: `The dashboard cannot be asked. ${messageOf(error)}`,
      results: {},
    }));
    if (question === asked.current) setSeen((before) => withNews(before, news));
  }

  useEffect(() => {
    async function follow(): Promise<void> {
      if (!document.hidden) await refresh();
      setTimeout(() => void follow(), ASK_EVERY_MS);
    }
    void follow();
  }, []);

  async function act(path: string): Promise<void> {
    try {
      say({ text: (await fetchJson<{ message: string }>(`api/${path}`, { method: 'POST' })).message, failed: false });
    } catch (error) {
      say({ text: messageOf(error), failed: true });
    }
    await refresh();
  }

  return { ...seen, said, act };
}
