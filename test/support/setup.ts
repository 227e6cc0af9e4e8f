import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.FRAGTREE_TEST_SEED ?? 20120609) });
