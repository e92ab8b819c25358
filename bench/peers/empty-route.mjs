// A Nest application with one route, which does nothing. It prints its address.
import 'reflect-metadata';
import { Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

class EmptyController {
  handle() {
    return {};
  }
}
class EmptyModule {}

// JavaScript has no decorators, so they are called.
const { prototype } = EmptyController;
Post(process.argv[2])(prototype, 'handle', Object.getOwnPropertyDescriptor(prototype, 'handle'));
Controller()(EmptyController);
Module({ controllers: [EmptyController] })(EmptyModule);

const app = await NestFactory.create(EmptyModule, { logger: false });
// As in Assay.
app.disable('x-powered-by').disable('etag');
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
