import { type Dashboard, dashboard } from './dashboard';
import { bars, graph } from './panels';
import { FULLNESS, largest, metric, rate, sumBy } from './queries';

const SLAB_BYTES: string = `${metric('pinlist_slabs')} * 32768`;
/** Leaves out a layout that is not in use. */
const ELEMENTS: string = `(${metric('pinlist_elements')} > 0)`;

export const memory: Dashboard = dashboard('memory', 'memory and layout', {
  'Where is the memory?': [
    [
      graph({
        title: 'Server',
        help: 'Room between live and used can serve only its own namespace. Room between used and reserved is about to go back to the system.',
        unit: 'bytes',
        queries: {
          '--max-memory': metric('pinlist_max_memory_bytes'),
          resident: metric('process_resident_memory_bytes'),
          'arenas, reserved': `sum(${metric('pinlist_arena_reserved_bytes')})`,
          'arenas, used': `sum(${metric('pinlist_arena_used_bytes')})`,
          'arenas, live': `sum(${metric('pinlist_arena_live_bytes')})`,
          'JavaScript heap': metric('nodejs_heap_size_used_bytes'),
          buffers: metric('pinlist_buffer_bytes'),
        },
      }),
      graph({
        title: 'Largest namespaces',
        help: 'Slabs that hold anything.',
        unit: 'bytes',
        queries: { '{{namespace}}': largest(metric('pinlist_arena_used_bytes')) },
      }),
      graph({
        title: 'Fullest namespaces',
        help: 'Of the quota, or of what --max-memory leaves. At 100%, writes that need room are refused.',
        unit: 'percentunit',
        queries: { '{{namespace}}': largest(FULLNESS) },
      }),
    ],
  ],
  'What does a layout cost?': [
    [
      bars({
        title: 'Slab bytes for each element',
        help: 'With padding and free slots. Values kept outside the slot, as all are in split, are not counted.',
        unit: 'bytes',
        queries: { '{{layout}}': `${SLAB_BYTES} / ${ELEMENTS}` },
      }),
      bars({
        title: 'Elements that straddle cache lines',
        help: 'They touch more lines than their size needs. The aligned layout spends bytes to avoid that.',
        unit: 'percentunit',
        queries: { '{{layout}}': `${metric('pinlist_straddling_elements')} / ${ELEMENTS}` },
      }),
      graph({
        title: 'Elements',
        help: 'With those that wait to be freed.',
        unit: 'short',
        queries: { '{{layout}}': metric('pinlist_elements') },
      }),
      graph({
        title: 'Slab bytes',
        help: 'If this stays up while elements fall, the slabs are sparse: one element keeps a slab in use.',
        unit: 'bytes',
        queries: { '{{layout}}': SLAB_BYTES },
      }),
    ],
  ],
  'Lists and tables': [
    [
      bars({
        title: 'Lists by length',
        help: 'All lists of the server.',
        unit: 'short',
        queries: { '{{length}}': metric('pinlist_lists_by_length') },
      }),
      graph({
        title: 'Largest tables',
        help: 'Their keys.',
        unit: 'short',
        queries: { '{{namespace}}/{{table}}': largest(metric('pinlist_table_entries')) },
      }),
      graph({
        title: 'Table load',
        help: 'Keys for each bucket, in the largest tables.',
        unit: 'short',
        queries: {
          '{{namespace}}/{{table}}': `${metric('pinlist_table_entries')} / ${metric('pinlist_table_buckets')}`,
        },
      }),
      graph({
        title: 'Table resizing',
        help: 'Buckets split as tables grow, and merged as they shrink.',
        unit: 'cps',
        queries: { '{{direction}}': sumBy('direction', rate('pinlist_table_resizes_total')) },
      }),
    ],
  ],
});
