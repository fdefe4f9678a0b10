using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Aftershock.Models.Numerics;

/// <summary>
/// Working space that starts on a cache line. The stack and ordinary arrays do not, and a 64-byte store that straddles two
/// lines takes more than twice as long. Each thread has one such space, so it serves one caller at a time.
/// </summary>
internal static class AlignedScratch
{
    private const int LineBytes = 64;

    [ThreadStatic]
    private static byte[]? _bytes;

    public static Span<T> Take<T>(int count)
        where T : struct
    {
        var length = count * Unsafe.SizeOf<T>();
        if (_bytes is null || _bytes.Length < length + LineBytes)
        {
            _bytes = GC.AllocateArray<byte>(length + LineBytes, pinned: true);
        }

        var offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (LineBytes - 1));
        return MemoryMarshal.Cast<byte, T>(_bytes.AsSpan(offset, length));
    }
}
