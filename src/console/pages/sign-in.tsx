import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { setToken } from '../api/client.js';
import { Card, ErrorLine, Form } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { useFocusInside } from '../ui/hooks.js';

export function SignIn({ refusal, onToken }: { refusal: string | undefined; onToken(): void }): VNode {
  const [typed, setTyped] = useState('');
  const box = useFocusInside<HTMLDivElement>();
  function signIn(): void {
    setToken(typed.trim());
    setTyped('');
    onToken();
  }
  return (
    <div ref={box} class="narrow">
      <Card title="This service needs a token">
        <Form name="Sign in" submit="Sign in" onSubmit={signIn}>
          <TextField
            label="Token"
            hint="Use the admin token or a phone key. It is kept until you close this tab."
            type="password"
            required
            value={typed}
            onChange={setTyped}
          />
        </Form>
        {typed === '' && <ErrorLine error={refusal} />}
      </Card>
    </div>
  );
}
