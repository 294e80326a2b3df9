package io.pims.server.access;

/** Why a token was refused. The message goes to the client, and never quotes the token. */
public final class TokenException extends Exception {
  private static final long serialVersionUID = 1;

  TokenException(String message) {
    super(message, null, false, false);
  }
}
