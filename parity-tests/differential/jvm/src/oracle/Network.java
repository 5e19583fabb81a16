package oracle;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import javax.net.SocketFactory;
import okhttp3.Dns;

/** Names and sockets that lead to the scenario's servers, and nowhere else. */
final class Network extends SocketFactory implements Dns {
  private final Scenario.Network network;

  Network(Scenario.Network network) {
    this.network = network;
  }

  @Override public List<InetAddress> lookup(String hostname) throws UnknownHostException {
    var literals = network.addresses().get(hostname);
    if (literals == null) throw new UnknownHostException(hostname);
    var result = new ArrayList<InetAddress>();
    for (var it : literals) result.add(InetAddress.getByAddress(hostname, InetAddress.getByName(it).getAddress()));
    return result;
  }

  @Override public Socket createSocket() {
    return new Socket(Proxy.NO_PROXY) {
      @Override public void connect(SocketAddress endpoint, int timeout) throws IOException {
        var target = (InetSocketAddress) endpoint;
        var port = network.ports().get(target.getAddress().getHostAddress() + ":" + target.getPort());
        if (port == null) throw new ConnectException("Connection refused");
        var loopback = InetAddress.getByAddress(target.getHostString(), new byte[] {127, 0, 0, 1});
        super.connect(new InetSocketAddress(loopback, port), timeout);
        setTcpNoDelay(true);
      }
    };
  }

  @Override public Socket createSocket(String host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override public Socket createSocket(String host, int port, InetAddress localHost, int localPort) {
    throw new UnsupportedOperationException();
  }

  @Override public Socket createSocket(InetAddress host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) {
    throw new UnsupportedOperationException();
  }

  @Override public String toString() {
    return "Network";
  }
}
