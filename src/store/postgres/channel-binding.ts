import pg from 'pg';

const NOT_BOUND =
  'channel_binding=require needs TLS and a login with scram-sha-256, and the server does not offer them together.';

/** A client for channel_binding=require. The driver by itself binds where it can, but would also log in without. */
export class ChannelBoundClient extends pg.Client {
  constructor(config?: string | pg.ClientConfig) {
    super({ ...(config as pg.ClientConfig), enableChannelBinding: true });
    const { connection } = this;
    let isBound = false;

    // These listeners run before the driver's own, so the password is never sent to a server that does not bind.
    const refuse = (): void => void connection.stream.destroy(new Error(NOT_BOUND));
    connection.on('authenticationCleartextPassword', refuse);
    connection.on('authenticationMD5Password', refuse);
    connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
    });
    // The driver checks the server's proof in this message, and fails if it is wrong.
    connection.on('authenticationSASLFinal', () => {
      isBound = true;
    });
    // A server may also let us in without any login. The driver must then not hear that the connection is ready.
    const emit = connection.emit.bind(connection);
    connection.emit = (event, ...details) => {
      if (event !== 'readyForQuery' || isBound) return emit(event, ...details);
      refuse();
      return false;
    };
  }
}
