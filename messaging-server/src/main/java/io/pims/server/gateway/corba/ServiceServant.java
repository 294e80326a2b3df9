package io.pims.server.gateway.corba;

import io.pims.idl.Hello;
import io.pims.idl.HelloHelper;
import io.pims.idl.Refused;
import io.pims.idl.RefusedHelper;
import io.pims.idl.ServiceHelper;
import io.pims.idl.Welcome;
import io.pims.idl.WelcomeHelper;
import io.pims.transport.iiop.Endpoint;
import java.net.Socket;
import org.jacorb.orb.CDRInputStream;
import org.jacorb.orb.dsi.ServerRequest;
import org.jacorb.orb.iiop.IIOPConnection;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.BAD_OPERATION;
import org.omg.CORBA.COMM_FAILURE;
import org.omg.CORBA.portable.InputStream;
import org.omg.CORBA.portable.InvokeHandler;
import org.omg.CORBA.portable.OutputStream;
import org.omg.CORBA.portable.ResponseHandler;
import org.omg.IOP.IORHelper;
import org.omg.PortableServer.POA;
import org.omg.PortableServer.Servant;

/**
 * The skeleton of {@code Service}. The generated one would hand the callback's reference to the
 * ORB, which decodes it without bounds and calls whatever host it names.
 */
final class ServiceServant extends Servant implements InvokeHandler {
  /** {@code Service.connect}, with what the ORB knows of the call. */
  @FunctionalInterface
  interface Connector {
    Welcome connect(Hello hello, Callbacks.@Nullable Located callback, int size) throws Refused;
  }

  private final Endpoint endpoint;
  private final Connector connector;

  ServiceServant(Endpoint endpoint, Connector connector) {
    this.endpoint = endpoint;
    this.connector = connector;
  }

  @Override
  public String[] _all_interfaces(POA adapter, byte[] id) {
    return new String[] {ServiceHelper.id()};
  }

  @Override
  public OutputStream _invoke(String operation, InputStream in, ResponseHandler reply) {
    if (!operation.equals("connect")) {
      throw new BAD_OPERATION(operation);
    }
    int size = ((CDRInputStream) in).available();
    Hello hello = HelloHelper.read(in);
    Socket socket =
        ((IIOPConnection) ((ServerRequest) reply).getConnection().getTransport()).getSocket();
    if (socket == null) {
      throw new COMM_FAILURE("the caller has gone");
    }
    var callback = Callbacks.locate(endpoint, IORHelper.read(in), socket.getInetAddress());
    try {
      Welcome welcome = connector.connect(hello, callback, size);
      OutputStream out = reply.createReply();
      WelcomeHelper.write(out, welcome);
      return out;
    } catch (Refused refused) {
      OutputStream out = reply.createExceptionReply();
      RefusedHelper.write(out, refused);
      return out;
    }
  }
}
