import type { Arena, ElementClass, List, Table } from '@pinlist/arena';
import type { ClassInfo, TableInfo } from '@pinlist/protocol';
import { textBytes } from '../answer-budget';
import type { Context, Handlers } from '../context';
import { inMargin, Margin } from '../margin';
import { pageOfNames } from '../pages';
import { listInfo, updateRules } from './rules';

function tableInfo(table: Table): TableInfo {
  const { name, size, buckets, layout } = table;
  return { name, size, buckets, layout, class: table.class };
}

function classInfo({ name, links, linkage }: ElementClass): ClassInfo {
  return { name, links, linkage };
}

function charged<Info extends object>({ answerBudget }: Context, info: Info): Info {
  answerBudget.take(textBytes(Object.values(info).join()));
  return info;
}

function classNamed(arena: Arena, name: string | undefined): ElementClass | undefined {
  return name === undefined ? undefined : arena.classes.get(name);
}

/** Creating, describing, listing and deleting lists, tables and classes. */
export const catalogHandlers = {
  createList(context, { list, layout, class: className, link, circular }) {
    const { arena } = context;
    const elementClass: ElementClass | undefined = classNamed(arena, className);
    const created: List = arena.lists.create(list, { layout, class: elementClass, link, circular });
    return charged(context, listInfo(context, created));
  },

  getList: (context, { list }) =>
    charged(context, listInfo(context, context.arena.lists.get(list))),

  listLists(context, request) {
    const { arena, answerBudget } = context;
    const [lists, nextPageToken] = pageOfNames(answerBudget, arena.lists, request, (name) =>
      listInfo(context, arena.lists.get(name)),
    );
    return { lists, nextPageToken };
  },

  updateList(context, request) {
    const list: List = context.destinations.forNewElements(request.list);
    inMargin(context.arena, Margin.Conveniences, () => updateRules(context, list, request));
    return charged(context, listInfo(context, list));
  },

  deleteList: ({ arena }, { list }) => ({ removed: arena.lists.delete(list) }),

  createTable(context, { table, layout, class: className }) {
    const { arena } = context;
    const created: Table = arena.tables.create(table, {
      layout,
      class: classNamed(arena, className),
    });
    return charged(context, tableInfo(created));
  },

  getTable: (context, { table }) => charged(context, tableInfo(context.arena.tables.get(table))),

  listTables({ arena, answerBudget }, request) {
    const [tables, nextPageToken] = pageOfNames(answerBudget, arena.tables, request, (name) =>
      tableInfo(arena.tables.get(name)),
    );
    return { tables, nextPageToken };
  },

  deleteTable: ({ arena }, { table }) => ({ removed: arena.tables.delete(table) }),

  createClass: (context, { class: name, links, linkage }) =>
    charged(context, classInfo(context.arena.classes.create(name, { links, linkage }))),

  getClass: (context, { class: name }) =>
    charged(context, classInfo(context.arena.classes.get(name))),

  listClasses({ arena, answerBudget }, request) {
    const [classes, nextPageToken] = pageOfNames(answerBudget, arena.classes, request, (name) =>
      classInfo(arena.classes.get(name)),
    );
    return { classes, nextPageToken };
  },
} satisfies Partial<Handlers>;
