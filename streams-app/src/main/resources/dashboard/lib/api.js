/** @param {string} name @param {string} [part] */
export function portfolioPath(name, part = '') {
  // The name goes in the query, since a browser would resolve "." or ".." in a path.
  return `api/portfolios/-${part}?${new URLSearchParams({ name })}`;
}

/**
 * The server's own words for a failure.
 * @param {number} status
 * @param {string} body
 */
function problem(status, body) {
  // The server's remedy for this one is written for programs.
  if (status === 401) return new Error('That token is not valid for this monitor. Check it and sign in again.');
  try {
    const { detail, changes, settings } = JSON.parse(body);
    return Object.assign(new Error(detail), status === 412 && { conflict: { changes, settings } });
  } catch {
    return new Error(`The monitor answered with status ${status}. Try again.`);
  }
}

const UNREACHABLE = 'The monitor cannot be reached. Check that it is running, then try again.';

/**
 * @param {string} path
 * @param {{method?: string, json?: object, token?: string, etag?: string}} [options]
 * @returns {Promise<any>}
 */
export async function request(path, { method = 'GET', json, token, etag } = {}) {
  const headers = {
    ...(json && { 'Content-Type': 'application/json' }),
    ...(token && { Authorization: `Bearer ${token}` }),
    ...(etag && { 'If-Match': etag }),
  };
  if (token != null && !/^[!-~]+$/.test(token))
    throw new Error('A token has only ASCII characters and no spaces. Paste it again.');
  const response = await fetch(path, {
    method,
    headers,
    body: json && JSON.stringify(json),
    signal: AbortSignal.timeout(60_000),
  }).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (!response.ok) throw Object.assign(problem(response.status, await response.text()), { status: response.status });
  return response.json();
}

/**
 * Posts a file. Unlike fetch, XMLHttpRequest tells how much has gone.
 * @param {string} path @param {File} file @param {(share: number) => void} onProgress
 * @returns {Promise<any>}
 */
export function upload(path, file, onProgress) {
  return new Promise((resolve, reject) => {
    const post = new XMLHttpRequest();
    post.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    post.onload = () =>
      post.status < 300 ? resolve(JSON.parse(post.responseText)) : reject(problem(post.status, post.responseText));
    post.onerror = () =>
      reject(new Error('The file could not be sent. The monitor may be down, or the file over its size limit.'));
    post.open('POST', path);
    post.setRequestHeader('Content-Type', 'application/octet-stream');
    post.send(file);
  });
}
