import { type DynamicModule, Global, Module } from '@nestjs/common';
import { Settings } from './settings';

/** What the server was started with. Every module may read it. */
@Global()
@Module({})
export class ConfigModule {
  static with(settings: Settings): DynamicModule {
    return {
      module: ConfigModule,
      providers: [{ provide: Settings, useValue: settings }],
      exports: [Settings],
    };
  }
}
