// Unless it is told before the first schema is built, zod tries `new Function`, which the page's policy reports.
import { z } from 'zod';

z.config({ jitless: true });
