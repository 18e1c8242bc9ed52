import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const SYNCED_FOLDERS: [service: string, pattern: RegExp][] = [
  ['OneDrive', /[\\/]OneDrive( ?-[^\\/]*)?([\\/]|$)/i],
  ['Dropbox', /[\\/]Dropbox( \([^\\/]*\))?([\\/]|$)/i],
  ['iCloud', /[\\/](Mobile Documents|iCloud ?Drive)([\\/]|$)/i],
  ['Google Drive', /[\\/](Google ?Drive(-[^\\/]*)?|My Drive)([\\/]|$)/i],
  ['a cloud service', /[\\/](Library[\\/]CloudStorage|Nextcloud|Box Sync)([\\/]|$)/i],
];
const UNC_PATH = /^\\\\(\?\\UNC\\|[^?.])/i;
const NETWORK_FILE_SYSTEM = /^(nfs4?|cifs|smb3|smbfs|afs|ceph|9p|davfs|fuse\.(sshfs|rclone|glusterfs))$/;

/** Follows links and mapped drives, as far as the folder exists. */
function realLocation(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realLocation(dirname(path)), basename(path));
}

function systemMounts(): string {
  return existsSync('/proc/mounts') ? readFileSync('/proc/mounts', 'utf8') : '';
}

function isOnNetworkMount(path: string, mounts: string): boolean {
  let deepest = { point: '', type: '' };
  for (const line of mounts.split('\n')) {
    const [, escaped = '', type = ''] = line.split(' ');
    const point = escaped.replaceAll('\\040', ' ').replace(/\/?$/, '/');
    if (type && `${path}/`.startsWith(point) && point.length >= deepest.point.length)
      deepest = { point, type };
  }
  return NETWORK_FILE_SYSTEM.test(deepest.type);
}

function hazardOf(dataDir: string, mounts: string): string | null {
  if (UNC_PATH.test(dataDir)) return 'on a network share';
  const real = realLocation(resolve(dataDir));
  if (UNC_PATH.test(real) || isOnNetworkMount(real, mounts)) return 'on a network share';
  const synced = SYNCED_FOLDERS.find(([, pattern]) => pattern.test(resolve(dataDir)) || pattern.test(real));
  return synced ? `in a folder that ${synced[0]} synchronises` : null;
}

/** SQLite's locks and log are not safe on a network share, nor under a program that copies files as they change. */
export function storageWarning(dataDir: string, mounts = systemMounts()): string | null {
  const hazard = hazardOf(dataDir, mounts);
  if (!hazard) return null;
  return `${dataDir} is ${hazard}, where records can be damaged as they are written. Keep them on a local disk, and use that place as the archive folder.`;
}
