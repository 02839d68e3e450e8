/* eslint-disable @typescript-eslint/no-deprecated -- The SDK prefers its v2 model, but Grafana 12 reads only this one by default. */
import {
  type Dashboard as ClassicDashboard,
  DashboardBuilder,
  DashboardCursorSync,
  DashboardLinkBuilder,
  DashboardLinkType,
  DatasourceVariableBuilder,
  QueryVariableBuilder,
  RowBuilder,
  VariableRefresh,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { DATA_SOURCE, type Sizable } from './panels';

export type Dashboard = ClassicDashboard;

const TAG: string = 'pinlist';
const COLUMNS: number = 24;

/** The menu at the top. It offers the values that `label` has on `metric`. */
export interface Menu {
  readonly title: string;
  readonly label: string;
  readonly metric: string;
}

const SERVERS: Menu = { title: 'Server', label: 'instance', metric: 'pinlist_build_info' };

/** Each section is a heading and its lines. The panels of a line share its width. */
export function dashboard(
  name: string,
  title: string,
  sections: Readonly<Record<string, Sizable[][]>>,
  menu: Menu = SERVERS,
): Dashboard {
  const builder: DashboardBuilder = new DashboardBuilder(`pinlist: ${title}`)
    .uid(`pinlist-${name}`)
    .tags([TAG])
    .readonly()
    .refresh('10s')
    .time({ from: 'now-30m', to: 'now' })
    .tooltip(DashboardCursorSync.Crosshair)
    .link(
      new DashboardLinkBuilder('pinlist')
        .type(DashboardLinkType.Dashboards)
        .tags([TAG])
        .includeVars(true)
        .keepTime(true),
    )
    .withVariable(new DatasourceVariableBuilder('datasource').label('Source').type('prometheus'))
    .withVariable(
      new QueryVariableBuilder(menu.label)
        .label(menu.title)
        .datasource(DATA_SOURCE)
        .query(`label_values(${menu.metric}, ${menu.label})`)
        .refresh(VariableRefresh.OnTimeRangeChanged),
    );
  for (const [heading, lines] of Object.entries(sections)) {
    builder.withRow(new RowBuilder(heading));
    for (const line of lines) {
      for (const panel of line) builder.withPanel(panel.span(COLUMNS / line.length));
    }
  }
  const built: Dashboard = builder.build();
  // The SDK leaves the ids unset, and a link to one panel needs them.
  built.panels?.forEach((panel, index) => (panel.id = index + 1));
  return built;
}
