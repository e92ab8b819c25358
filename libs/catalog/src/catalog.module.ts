import { type DynamicModule, Module } from '@nestjs/common';
import { Platform } from '#platform';
import * as services from './services.js';

@Module({})
export class CatalogModule {
  static on(platform: Platform): DynamicModule {
    const provided = Object.values(services);
    return {
      module: CatalogModule,
      global: true,
      providers: [{ provide: Platform, useValue: platform }, ...provided],
      exports: [Platform, ...provided],
    };
  }
}
