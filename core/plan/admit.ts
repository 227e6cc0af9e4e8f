/**
 * Asked before each item of a shard (a compound, a pair) is worked on; items are numbered from 0.
 * A refused item gets the stage's stand-in result. That is how a crash is narrowed to one item, and then passed by.
 */
export type Admit = (item: number) => boolean;

export const admitAll: Admit = () => true;
