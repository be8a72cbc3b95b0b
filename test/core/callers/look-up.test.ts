import { expect, test } from 'vitest';
import { Phone, Policy } from '../../../src/index.js';
import { rejecting } from '../../support/callers.js';

test('a caller has the groups of every range that fits, and the most exact name in any book', () => {
  const policy = new Policy(
    { id: 'office', region: 'FR' },
    {
      contacts: [
        { name: 'Sales', numbers: ['01 99 00 01*'], groups: ['sales'] },
        { numbers: ['0199000145'], groups: ['spam'] },
      ],
    },
  );
  const contacts = [
    { name: 'Acme', numbers: ['01 99 00*'], groups: ['work'] },
    { name: 'Ann', numbers: ['01 99 00 01 44'] },
    { numbers: ['+331*'], groups: ['paris'] },
  ];
  const phone = new Phone({ region: 'FR', policies: ['office'] }, { contacts, policies: [policy] });
  const known = (from) => {
    const { name, contact, groups } = phone.preview({ from }).caller;
    return [name, contact, groups.toSorted().join()];
  };
  expect(['0199000144', '0199000145', '0199009999', '019900999912', '0162550143', '0262550143'].map(known)).toEqual([
    ['Ann', true, 'paris,sales,work'],
    ['Sales', true, 'paris,sales,spam,work'],
    ['Acme', true, 'paris,work'],
    ['Acme', true, 'paris,work'],
    [null, false, 'paris'],
    [null, false, ''],
  ]);
});

test('a range never joins callers for repeat', () => {
  const contacts = [{ name: 'Acme', numbers: ['+33199000100', '+3319900*'] }];
  const phone = rejecting('FR', { repeat: {} }, { contacts });
  const actions = ['0199000100', '0199000101', '0199000102', '0199000101'].map(
    (from) => phone.advertise({ from }).action,
  );
  expect(actions).toEqual(['ring', 'ring', 'ring', 'reject']);
});
