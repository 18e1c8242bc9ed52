import { importsTopic } from '../../../shared/compliance/imports/api';
import type { Station } from '../../core/station';
import { importsOnRecord } from './list';

export function importViewsFeature(station: Station): void {
  station.registry.publish(importsTopic, {
    view: () => importsOnRecord(station.facts),
    revision: () => station.facts,
  });
}
