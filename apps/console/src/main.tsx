import 'uplot/dist/uPlot.min.css';
import './styles/base.css';
import './styles/shell.css';
import './styles/parts.css';
import './styles/views.css';
import { render } from 'preact';
import { App } from './shell/app';

render(<App />, document.body);
