import type { HttpUrl } from '@okhttp-ts/okhttp';
import { from, parse } from './fixture';

const PUNCTUATION = '!$(),/:;?@[]\\^`{|}~';
const NAME = 'a+=& b';
const VALUE = 'c+=& d';
const plain = () => from().addQueryParameter(NAME, VALUE);
const encoded = () => from().addEncodedQueryParameter(NAME, VALUE);

function expectQuery(url: HttpUrl, query: string, name: string, value: string | null) {
  expect(url.toString()).toBe(`http://host/${query}`);
  expect(url.queryParameter(name)).toBe(value);
}

function expectParameters(url: HttpUrl, ...parameters: [name: string, value: string | null][]) {
  expect(url.querySize).toBe(parameters.length);
  expect([...url.queryParameterNames]).toEqual([...new Set(parameters.map(([name]) => name))]);
  parameters.forEach(([name, value], i) => {
    const values = parameters.filter(([other]) => other === name).map((parameter) => parameter[1]);
    expect(url.queryParameterName(i)).toBe(name);
    expect(url.queryParameterValue(i)).toBe(value);
    expect(url.queryParameterValues(name)).toEqual(values);
    expect(url.queryParameter(name)).toBe(values[0]);
  });
}

describe('okhttp3.HttpUrlTest', () => {
  test('queryCharactersEncodedWhenComposed', () => {
    const query = '?a=%21%24%28%29%2C%2F%3A%3B%3F%40%5B%5D%5C%5E%60%7B%7C%7D%7E';
    expectQuery(from().addQueryParameter('a', PUNCTUATION).build(), query, 'a', PUNCTUATION);
  });

  test('queryCharactersNotReencodedWhenComposedWithAddEncoded', () => {
    expectQuery(from().addEncodedQueryParameter('a', PUNCTUATION).build(), `?a=${PUNCTUATION}`, 'a', PUNCTUATION);
  });

  test('queryCharactersNotReencodedWhenParsed', () => {
    expectQuery(parse(`http://host/?a=${PUNCTUATION}`), `?a=${PUNCTUATION}`, 'a', PUNCTUATION);
  });

  test('composeQueryWithComponents', () => {
    const url = plain().build();
    expectQuery(url, '?a%2B%3D%26%20b=c%2B%3D%26%20d', NAME, VALUE);
    expectParameters(url, [NAME, VALUE]);
    expect(url.query).toBe(`${NAME}=${VALUE}`);
    expect(url.encodedQuery).toBe('a%2B%3D%26%20b=c%2B%3D%26%20d');
  });

  test('composeQueryWithEncodedComponents', () => {
    expectQuery(encoded().build(), '?a+%3D%26%20b=c+%3D%26%20d', 'a =& b', 'c =& d');
  });

  test('composeQueryRemoveQueryParameter', () =>
    expectQuery(plain().removeAllQueryParameters(NAME).build(), '', NAME, null));

  test('composeQueryRemoveEncodedQueryParameter', () => {
    expectQuery(encoded().removeAllEncodedQueryParameters(NAME).build(), '', 'a =& b', null);
  });

  test('composeQuerySetQueryParameter', () => {
    expectQuery(plain().setQueryParameter(NAME, 'ef').build(), '?a%2B%3D%26%20b=ef', NAME, 'ef');
  });

  test('composeQuerySetEncodedQueryParameter', () => {
    expectQuery(encoded().setEncodedQueryParameter(NAME, 'ef').build(), '?a+%3D%26%20b=ef', 'a =& b', 'ef');
  });

  test('composeQueryMultipleEncodedValuesForParameter', () => {
    const url = plain().addQueryParameter(NAME, 'e+=& f').build();
    expectQuery(url, '?a%2B%3D%26%20b=c%2B%3D%26%20d&a%2B%3D%26%20b=e%2B%3D%26%20f', NAME, VALUE);
    expectParameters(url, [NAME, VALUE], [NAME, 'e+=& f']);
  });

  test('absentQueryIsZeroNameValuePairs', () => expectParameters(from().query(null).build()));
  test('emptyQueryIsSingleNameValuePairWithEmptyKey', () => expectParameters(from().query('').build(), ['', null]));

  test('ampersandQueryIsTwoNameValuePairsWithEmptyKeys', () => {
    expectParameters(from().query('&').build(), ['', null], ['', null]);
  });

  test('removeAllDoesNotRemoveQueryIfNoParametersWereRemoved', () => {
    expectQuery(from().query('').removeAllQueryParameters('a').build(), '?', 'a', null);
  });

  test('queryParametersWithoutValues', () => {
    expectParameters(parse('http://host/?foo&bar&baz'), ['foo', null], ['bar', null], ['baz', null]);
  });

  test('queryParametersWithEmptyValues', () => {
    expectParameters(parse('http://host/?foo=&bar=&baz='), ['foo', ''], ['bar', ''], ['baz', '']);
  });

  test('queryParametersWithRepeatedName', () => {
    expectParameters(parse('http://host/?foo[]=1&foo[]=2&foo[]=3'), ['foo[]', '1'], ['foo[]', '2'], ['foo[]', '3']);
  });

  test('queryParameterLookupWithNonCanonicalEncoding', () => {
    expectParameters(parse('http://host/?%6d=m&+=%20'), ['m', 'm'], [' ', ' ']);
  });

  test('parsedQueryDoesntIncludeFragment', () => {
    const url = parse('http://host/?#fragment');
    expect(url.fragment).toBe('fragment');
    expect(url.query).toBe('');
    expect(url.encodedQuery).toBe('');
  });
});
