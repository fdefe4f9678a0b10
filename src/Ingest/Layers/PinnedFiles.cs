namespace Aftershock.Ingest.Layers;

/// <summary>The originals of the public layers.</summary>
internal static class PinnedFiles
{
    public static readonly PinnedFile PlateBoundaries = new(
        "fraxen/tectonicplates/339b0c56563c118307b1f4542703047f5f698fae/GeoJSON/PB2002_boundaries.json",
        "42b3e0876a7e40f133e958ba7ab85f8851b5c693a046fbc3b138e7751863d92a");

    public static readonly PinnedFile ActiveFaults = new(
        "GEMScienceTools/gem-global-active-faults/56816508ad92fd6846dad1163b1c8c01376a2cd1/shapefile/gem_active_faults_harmonized.shp",
        "6c3a4c6c127fbdfc46b670a3a7e173faaf41e267ec105210105b6d381471a118");

    public static readonly PinnedFile GpsVelocities = new(
        "kyleedwardbradley/tectoplot/33bcc4a52b0f3fae3f44ca68cae467741dccfaa3/platemodels/GSRM/GPS_SU.gmt",
        "217bd6d68445848cc6a51cebd070c1f801c6992d39761cc0f789293d95846637");

    private const string RegencyFolder = "cahyadsn/wilayah_boundaries/3c5a7960f4d227a38489094d84252bdbb3f978a5/db/kab";

    private static readonly (int Province, string Sha256)[] RegencyDigests =
    [
        (11, "80d05177ed889aded5023ca61e2c5f17201c5a9086691cd6d0fa1fc561f78517"),
        (12, "79ccf8770f7621e63da4476180e88691ab0e3391c1b43bfc0b9d79a15579917e"),
        (13, "d80519417de7011a427603cdbf6849419fa024bff66e6f39fba6ae608aed47ba"),
        (14, "4d2cc88c2c320a394d85f5f022f6f8265dd122c58bdc3a26abd7d082c6acf290"),
        (15, "f9b73bed0c5b22ebe296957d1c15c2edc9a59537fd6153a3ac5eac7db56c0555"),
        (16, "b0440a0d9dd44793775e7c3b5539d74614e16d14702812e8dc1857249787881f"),
        (17, "3e6ef9e5d6fc636777324c0ed3a0a2b0611febea192a791a2f8f1bbf93df6fde"),
        (18, "e6762284ccc69069899633784adcce9c1ca6bbcf8d75e5e64d9588dbd982dc6e"),
        (19, "2c2a2ab7db1f0ed2649382f12d97c45873b9339f46d2c591bf27361c8771b10d"),
        (21, "9704323e6983b9f531d777dc354c2769b652243a86d89f14e712a44d47eeab5f"),
        (31, "bcf2029d23a6100f65a30e4f14a19cffc96152a266df2b97535e96ecb4ca5f42"),
        (32, "e2ef61aaeff9c0e3283a085d83490bdf3aaddf2611ba86d2f7eb288e6f04a8b7"),
        (33, "1d774594f1f5dbcafa9833613335a1e1f095421bf368dd9f3b3959a40b723ba0"),
        (34, "2dba11f6a41f7f8fd474450892346c0c9e181a5ce79858ffcfd471bad12153d0"),
        (35, "120a4f01539dafe82117e2b75c36859fb39bac12d9c5e227828127648b10575d"),
        (36, "9739934ca8f7b979bb403fc81b460265f5755d3ba93bf87f5b65b550e7d06bcc"),
        (51, "28ba3fe2e88f285f9dd71dfabf8b6486b2c19d10643e390f2aad1625b0523bf9"),
        (52, "57ea4099b5f795c2f39eb960e7db26416d622b271485c9d9f8c5f6b76a4335d9"),
        (53, "5cc127d589c069ce8c3521c582ec2e0daffa6f4136825b344ad9b80ab8c748eb"),
        (61, "1a3f3275268c514e6a87b2d012b816d9d0fccdab28b12a48e89e7ec5822baac0"),
        (62, "e573717f2bd7df3b1025b7e3ff9113cd1250f345f28d45f60b7b6799c4e5d22f"),
        (63, "d78816667c30266904b4c0a54e3971785c0631e19270d2a94d641152ff8a50c7"),
        (64, "790d76b3770671f2515ebec73e2c5bf4847e1f1be78449128dc70aca87379b52"),
        (65, "3d4c956d0aaaf8287fbbd9cd2ecb5bc71838fb3bd78bc17fc10737a290766bc9"),
        (71, "2121838028de1e006c01dfc5cafba16c23e41c29fe6928db0a9261ac6608c2b5"),
        (72, "eed34d4756d84f36a841200b310fe8c98ff4e952f9e4c0ca3936ba68568ead5b"),
        (73, "f6dea2ba0404e29455056dfd0ed16218f3b4aab8d90552d04a9e48fa2686a285"),
        (74, "142b04039536a1540bc6394a74c301ca831f9c6a095ac03591a94f6a193d3cf8"),
        (75, "31e356354ca16c657aa58f9cf2fe324a5632e334a7ec06a290f05d337bd211bf"),
        (76, "3dd92c5a6ac9c9d21a0f2119c4e0c34f8ac723e0d74fb69c2111cf3fa879d594"),
        (81, "4be457c4e9379e08d02c4d8e3b7cce68d14a9f0712929f5f823480e50ce36175"),
        (82, "c644422b0509b60b0467654ff9c10d627a2f2a342c3c04741331dd5179a71d8d"),
        (91, "5244d42170c1057492b5165c55926408f304975bfb9605abd40e428865578d82"),
        (92, "c511d1018686bf670ade01354dff3fea7142ed451620e601a98ff4c0d6467f4c"),
        (93, "902acd25bc8be597443a83666b531a2285b7b679aed17ce586921a23d70b25bf"),
        (94, "b6149fc1186c51b96990975348655ca6eb25fa7f7781b0d5a40f05995e59ccd2"),
        (95, "1badbdb85340c7d72aec061d6cb63032eca72f22db539dd9cf6a80e60cb75491"),
        (96, "ffb8e5e126953ebab8a97875f0a818ae6a0cf09cab13962b007f504e74c0e8b5"),
    ];

    /// <summary>One file for each province.</summary>
    public static IEnumerable<PinnedFile> Regencies =>
        RegencyDigests.Select(x => new PinnedFile($"{RegencyFolder}/wilayah_boundaries_kab_{x.Province}.sql", x.Sha256));
}
