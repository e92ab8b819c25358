import { type DynamicModule, Module } from '@nestjs/common';
import { type Platform, providersOf } from '#platform';
import * as services from './services.js';

@Module({})
export class CatalogModule {
  static on(platform: Platform): DynamicModule {
    const providers = [...providersOf(platform), ...Object.values(services)];
    return { module: CatalogModule, global: true, providers, exports: providers };
  }
}
