import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../core/errors.js';
import { Notice } from '../../common/browser/components.js';
import { fetchJson } from '../../common/browser/fetch-json.js';
import { type Query, searchOf } from '../../common/browser/route.js';
import type { RunDescription } from '../description.js';
import type { Answer, QueryName } from '../queries/index.js';
import { unpack } from './unpack.js';
import type { PackedRun, Question, Reply } from './worker.js';

async function startWorker(): Promise<Worker> {
  const attachments = [...document.querySelectorAll('script[id]')].map(
    ({ id, textContent }) => [id, textContent] as const,
  );
  const { run, worker: code, ...files } = Object.fromEntries(attachments);
  const worker = new Worker(URL.createObjectURL(await unpack(code, 'text/javascript')));
  worker.postMessage({ run: JSON.parse(run) as RunDescription, files } satisfies PackedRun);
  return worker;
}

/** Only report.html has one. A served page asks its server. */
const worker = document.getElementById('worker') && startWorker();

export async function ask<Name extends QueryName>(name: Name, parameters: Query = {}): Promise<Answer<Name>> {
  const search = searchOf(parameters);
  if (!worker) return fetchJson(`api/${name}${search}`);
  const { port1, port2 } = new MessageChannel();
  const question: Question = { name, parameters: Object.fromEntries(new URLSearchParams(search)) };
  (await worker).postMessage(question, [port2]);
  const { data } = await new Promise<MessageEvent<Reply>>((resolve) => (port1.onmessage = resolve));
  port1.close();
  if ('error' in data) throw new Error(data.error);
  return data.answer as Answer<Name>;
}

export interface Asked<Value> {
  value?: Value;
  error?: string;
}

/** When the parameters change, the last answer stays until the next is there, so the page does not flicker. */
export function useAnswer<Name extends QueryName>(name: Name, parameters: Query = {}): Asked<Answer<Name>> {
  const [asked, setAsked] = useState<Asked<Answer<Name>>>({});
  useLayoutEffect(() => {
    let wanted = true;
    ask(name, parameters).then(
      (value) => wanted && setAsked({ value }),
      (error) => wanted && setAsked({ error: messageOf(error) }),
    );
    return () => void (wanted = false);
  }, [name, searchOf(parameters)]);
  return asked;
}

/** Shows an answer, or that it is on its way, or why there is none. */
export function Await<Value>(props: { asked: Asked<Value>; children: (value: Value) => ComponentChildren }): VNode {
  const { value, error } = props.asked;
  if (error) return <Notice tone="bad">{error}</Notice>;
  if (value !== undefined) return <>{props.children(value)}</>;
  return (
    <p class="empty loading" aria-busy="true">
      Loading…
    </p>
  );
}
