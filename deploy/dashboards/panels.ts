import * as bargauge from '@grafana/grafana-foundation-sdk/bargauge';
import type { Builder } from '@grafana/grafana-foundation-sdk/cog';
import * as common from '@grafana/grafana-foundation-sdk/common';
import {
  type Panel,
  ThresholdsConfigBuilder,
  ThresholdsMode,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { DataqueryBuilder } from '@grafana/grafana-foundation-sdk/prometheus';
import * as stat from '@grafana/grafana-foundation-sdk/stat';
import * as timeseries from '@grafana/grafana-foundation-sdk/timeseries';

export const DATA_SOURCE: common.DataSourceRef = { type: 'prometheus', uid: '${datasource}' };

export interface Content {
  readonly title: string;
  /** What to make of it. Grafana shows it beside the title. */
  readonly help: string;
  readonly unit: 'short' | 's' | 'bytes' | 'Bps' | 'ops' | 'reqps' | 'cps' | 'percentunit';
  /** Each legend with its PromQL. */
  readonly queries: Readonly<Record<string, string>>;
  /** Shown when the queries find nothing, if that is good news. */
  readonly whenEmpty?: string;
}

/** A panel that takes its width, in Grafana's 24 columns, from the line that it is on. */
export type Sizable = Builder<Panel> & { span(columns: number): Builder<Panel> };

/** A history, with a legend that has the worst series first. */
export function graph(content: Content): Sizable {
  return fill(new timeseries.PanelBuilder(), content, 'range')
    .height(9)
    .fillOpacity(10)
    .axisSoftMin(0)
    .tooltip(
      new common.VizTooltipOptionsBuilder()
        .mode(common.TooltipDisplayMode.Multi)
        .sort(common.SortOrder.Descending),
    )
    .legend(
      new common.VizLegendOptionsBuilder()
        .showLegend(true)
        .displayMode(common.LegendDisplayMode.Table)
        .placement(common.LegendPlacement.Bottom)
        .calcs(['lastNotNull', 'max'])
        .sortBy('Max')
        .sortDesc(true),
    );
}

/** The present value, in red from `redFrom` on. */
export function figure(content: Content, redFrom: number): Sizable {
  return fill(new stat.PanelBuilder(), content, 'instant')
    .height(4)
    .graphMode(common.BigValueGraphMode.None)
    .colorMode(common.BigValueColorMode.Value)
    .textMode(common.BigValueTextMode.ValueAndName)
    .reduceOptions(latest())
    .thresholds(colours('green', { value: redFrom, color: 'red' }));
}

/** Present values side by side. */
export function bars(content: Content): Sizable {
  return fill(new bargauge.PanelBuilder(), content, 'instant')
    .height(9)
    .min(0)
    .displayMode(common.BarGaugeDisplayMode.Basic)
    .orientation(common.VizOrientation.Horizontal)
    .reduceOptions(latest())
    .thresholds(colours('blue'));
}

function fill<Kind extends timeseries.PanelBuilder | stat.PanelBuilder | bargauge.PanelBuilder>(
  panel: Kind,
  { title, help, unit, queries, whenEmpty }: Content,
  time: 'range' | 'instant',
): Kind {
  panel.title(title).description(help).unit(unit).datasource(DATA_SOURCE);
  if (whenEmpty !== undefined) panel.noValue(whenEmpty);
  for (const [index, [legend, expression]] of Object.entries(queries).entries()) {
    const query: DataqueryBuilder = new DataqueryBuilder().expr(expression).legendFormat(legend);
    panel.withTarget(query.refId(String.fromCharCode(65 + index))[time]());
  }
  return panel;
}

function latest(): common.ReduceDataOptionsBuilder {
  return new common.ReduceDataOptionsBuilder().calcs(['lastNotNull']);
}

function colours(
  base: string,
  ...steps: { value: number; color: string }[]
): ThresholdsConfigBuilder {
  return new ThresholdsConfigBuilder()
    .mode(ThresholdsMode.Absolute)
    .steps([{ value: null, color: base }, ...steps]);
}
