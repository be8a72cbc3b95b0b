import { expect, test } from 'vitest';
import { CALLER } from '../support/client.js';
import { contentsOf, entry, read } from '../support/contact-files.js';

test('a name that starts like a comment is still a row', () => {
  const { entries } = read('Name,Phone\n!ICE Mum,sip:mum@pbx.example\n# a note, 2030\n#Desk,2001\n# nothing here');
  expect(entries.map(({ name }) => name)).toEqual(expect.arrayContaining(['!ICE Mum', '#Desk']));
});

test.each([
  'Name;Phone;Group\nAnn Lee;202-555-0143;Family',
  'NAME\tMOBILE NO.\tCategory\nAnn Lee\t202-555-0143\tFamily',
  'sep=;\nContact;Number;Tags\nAnn Lee;202-555-0143;Family',
  'Phone list,,\nUpdated 2030-01-07,,\n,,\n full name , tel. , group \n\n "Ann  Lee" , 202-555-0143 , Family \n,,\n',
  'Vorname;Name;Telefonnummer;Gruppe\nAnn;Lee;202-555-0143;Family',
  "Number,Name,Surname,Cell,Ext,Groups\n1,Ann,Lee,'+1 202 555 0143,12,Family",
  'Name,Phone,Label\nAnn Lee,"=""2025550143""",Family',
  'Contact Person,Mobile (incl. country code),Phone Ext,Phone verified,Group 1\nAnn Lee,+12025550143,101,1,Family',
  'Roster,,\n2030-2031,,\nStudent Name,GSM,Catégorie\nAnn Lee,2025550143,Family',
  'fname,lname,Country Code,Area Code,Phone,Tag\nAnn,Lee,1,202,555-0143,Family',
  'Name,phone_number,Label\nAnn Lee,2025550143.0,Family',
])('a home-made sheet: %j', (file) => {
  expect(contentsOf(file)).toEqual({
    entries: [entry('Ann Lee', [CALLER], ['Family'])],
    withoutNumber: 0,
    skipped: [],
  });
});
