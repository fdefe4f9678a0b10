using System.IO.Compression;
using System.Text;
using Aftershock.Models;
using Microsoft.Win32.SafeHandles;

namespace Aftershock.Ingest.Formats;

/// <summary>Opens any file as text, whatever it was saved as: gzip, UTF-8, UTF-16, UTF-32 or a Windows code page.</summary>
public static class TextDecoder
{
    internal const string StandardInput = "-";

    private static readonly Encoding Utf8OrWindows =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WindowsFallback());

    /// <summary>Returns a function that opens a file as often as needed. The path "-" is standard input.</summary>
    public static Func<TextReader> ForFile(string path) => path == StandardInput
        ? Spooled(Console.OpenStandardInput())
        : WithFile(path, file => file.CanSeek ? () => Open(OpenShared(path)) : Spooled(file));

    internal static byte[] ReadBytes(string path) => WithFile(path, ReadAll);

    /// <summary>The stream must be seekable, and is closed with the reader.</summary>
    internal static TextReader Open(Stream stream)
    {
        Span<byte> head = stackalloc byte[4];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        if (head is [0x1F, 0x8B, ..])
        {
            using (var peek = new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true))
            {
                peek.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            }

            stream.Position = 0;
            var maxBytes = InputLimits.UnpackedBytes(stream.Length);
            stream = new BoundedStream(
                new GZipStream(stream, CompressionMode.Decompress),
                maxBytes,
                $"it unpacks to more than {maxBytes >> 20} MB, the limit for a gzip file of its size; if that is right, unpack it first");
        }

        if (head is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            stream.Dispose();
            throw new InvalidInputException("it is a workbook or a zip archive; save the sheet as CSV, or unpack the archive");
        }

        // Without a byte-order mark, UTF-16 shows in the zero half of each Latin letter.
        var encoding = head switch
        {
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => Utf8OrWindows,
        };
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <summary>A pipe can be read only once, so it is copied to a temporary file, which has no name and goes with the process.</summary>
    private static Func<TextReader> Spooled(Stream pipe)
    {
        var path = Path.GetTempFileName();
        var copy = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        using (var bounded = new BoundedStream(pipe, InputLimits.PipeBytes, $"a pipe is limited to {InputLimits.PipeBytes >> 30} GB"))
        using (var writer = View())
        {
            bounded.CopyTo(writer);
        }

        return () => Open(View());

        FileStream View() => new(new SafeFileHandle(copy.DangerousGetHandle(), ownsHandle: false), FileAccess.ReadWrite) { Position = 0 };
    }

    private static T WithFile<T>(string path, Func<FileStream, T> use)
    {
        try
        {
            using var file = OpenShared(path);
            return use(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (Directory.Exists(path))
            {
                throw new InvalidInputException($"{path}: it is a folder, not a file", error);
            }

            var reason = File.Exists(path) ? error.Message : "no such file";
            throw new InvalidInputException($"{path}: {reason}", error);
        }
    }

    private static byte[] ReadAll(FileStream file)
    {
        using var copy = new MemoryStream();
        file.CopyTo(copy);
        return copy.ToArray();
    }

    // A spreadsheet program may have the file open.
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, wherever in the file they turn up. Only names can be affected.</summary>
    private sealed class WindowsFallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

        private sealed class Buffer : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                _text = Windows.GetString(bytesUnknown);
                _next = 0;
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious()
            {
                if (_next == 0)
                {
                    return false;
                }

                _next--;
                return true;
            }
        }
    }
}
