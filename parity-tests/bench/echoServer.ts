import { WebSocketServer } from 'ws';

new WebSocketServer({ host: '127.0.0.1', port: Number(process.argv[2]) }).on('connection', (webSocket, { socket }) => {
  webSocket.on('error', () => webSocket.terminate());
  webSocket.on('message', (data, binary) => {
    // One write answers one read. With a write for each message, this server is the limit for every client.
    socket.cork();
    process.nextTick(() => socket.uncork());
    webSocket.send(data, { binary });
  });
});
