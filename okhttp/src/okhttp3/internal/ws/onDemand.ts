// What the client loads for its first web socket.
export { RealWebSocket } from './RealWebSocket';
