package io.pims.server.gateway.corba;

import io.pims.idl.Callback;
import io.pims.idl.CallbackHelper;
import io.pims.transport.iiop.Endpoint;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.jacorb.orb.CDRInputStream;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.BAD_PARAM;
import org.omg.IIOP.ProfileBody_1_0;
import org.omg.IIOP.ProfileBody_1_0Helper;
import org.omg.IOP.IOR;
import org.omg.IOP.TAG_INTERNET_IOP;
import org.omg.IOP.TaggedProfile;

/**
 * Finds a client's callback. Only the port and the key are taken from the reference: the host is
 * the one that the client called from, so no one can aim the server at another machine.
 */
final class Callbacks {
  /** {@code orb} is where the callback listens. */
  record Located(InetSocketAddress orb, Callback callback) {}

  private Callbacks() {}

  /** Null for a nil reference. */
  static @Nullable Located locate(Endpoint endpoint, IOR reference, InetAddress caller) {
    for (TaggedProfile profile : reference.profiles) {
      if (profile.tag == TAG_INTERNET_IOP.value) {
        // One octet more, as a length at the very end would go unchecked.
        byte[] body = Arrays.copyOf(profile.profile_data, profile.profile_data.length | 1);
        CDRInputStream in = new CDRInputStream(endpoint.orb(), body);
        in.openEncapsulatedArray();
        ProfileBody_1_0 iiop = ProfileBody_1_0Helper.read(in);
        var address = new InetSocketAddress(caller, Short.toUnsignedInt(iiop.port));
        return new Located(
            address, CallbackHelper.unchecked_narrow(endpoint.locate(address, iiop.object_key)));
      }
    }
    if (reference.profiles.length > 0) {
      throw new BAD_PARAM("the callback has no IIOP profile");
    }
    return null;
  }
}
