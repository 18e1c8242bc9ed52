import './tokens.css';
import './base.css';
import './controls.css';
import './containers.css';
import './feedback.css';
import './table.css';
