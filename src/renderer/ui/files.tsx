// Files go through the page, so that the browser host and the desktop app behave alike.
import { useRef, type ReactNode } from 'react';
import { Button, type ButtonProps } from './Button';

interface Props extends ButtonProps {
  /** Such as `.csv,.xlsx`. */
  accept?: string;
  multiple?: boolean;
  onPick(files: [File, ...File[]]): unknown;
}

export function FileButton({ accept, multiple, onPick, ...button }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        multiple={multiple}
        onChange={({ target }) => {
          const [first, ...rest] = Array.from(target.files ?? []);
          // Cleared, so that the same file can be picked again once it is corrected.
          target.value = '';
          if (first) void onPick([first, ...rest]);
        }}
      />
    </>
  );
}

export function toBase64(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(',').at(-1) ?? '');
    reader.onerror = () => reject(new Error(`The file could not be read: ${reader.error?.message}`));
    reader.readAsDataURL(file);
  });
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

const DOWNLOAD_KEPT_MS = 60_000;

export function download(name: string, content: BlobPart | BlobPart[]): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content].flat(), { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_KEPT_MS);
}
