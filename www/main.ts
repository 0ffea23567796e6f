import './core/pool';
