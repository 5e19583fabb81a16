export { HttpLoggingInterceptor } from './okhttp3/logging/HttpLoggingInterceptor';
export { LoggingEventListener } from './okhttp3/logging/LoggingEventListener';
