#!/usr/bin/env node
import { main } from './okhttp3/curl/MainCommandLine';

void main(process.argv.slice(2));
