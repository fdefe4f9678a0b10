using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Ingest.Tests.Layers;

public sealed class GeodeticFileTests : IDisposable
{
    private const string Clean = "lon,lat,ve,vn,se,sn,corr,site,study\n260,-3.5,1.5,21,0.5,0.25,0,0625,\"A, B\"\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("Velocities\n\nSite;Lintang;Bujur;Ve;Vn;Se;Sn\n0625;-3,5;-100;1,5;21;0,5;0,25\n;;;;;;\n")]
    [InlineData("# GMT\n260 -3.5  1.5 21 0.5 0.25 0.0 0625\n")]
    [InlineData("lon,lat,ve (cm/yr),vn (cm/yr),se,sn,site\n-100,-3.5,0.15,2.1,0.05,0.025,0625\n")]
    [InlineData("lon,lat,ve (cm/year),vn (cm/year),se (mm/yr),sn (mm/yr),site\n-100,-3.5,0.15,2.1,0.5,0.25,0625\n")]
    public void Velocities_are_read_however_they_were_saved(string text) => Assert.Equal(
        new GpsStation("0625", new GeoPoint(-3.5, -100), new Velocity(1.5, 21), new Velocity(0.5, 0.25)),
        GeodeticFiles.ReadGps(_folder.Write("gps", text)).Single());

    [Theory]
    [InlineData("lon,lat,ve\n1,2,3", "no column vn")]
    [InlineData("lon,lat,ve,vn\n1,102,3,4", "line 2: latitude is 102")]
    [InlineData("lon,lat,ve,vn\n1,2,0.003,0.04", "seem to be in metres")]
    [InlineData("lon,lat,ve,vn\n1,5,2,5,3,5,4,5", "8 cells")]
    [InlineData("lon,lat,ve,vn\n1,2,3,4\n#REF!,2,3,4", "line 3: longitude")]
    [InlineData("", "no rows")]
    public void A_bad_file_is_refused_with_the_cause(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => GeodeticFiles.ReadGps(_folder.Write("gps", text))).Message);

    [Fact]
    public void A_slab_grid_that_would_leave_gaps_is_refused()
    {
        var coarse = _folder.Write("coarse", "lon,lat,depth\n100,0,20\n100,0.5,30\n");

        Assert.Contains("finer grid", Assert.Throws<InvalidInputException>(() => GeodeticFiles.ReadSlab(coarse)).Message);
        Assert.NotNull(GeodeticFiles.ReadSlab(_folder.Write("fine", "lon,lat,depth\n100,0,20\n100,0.25,30\n")));
    }

    [Fact]
    public void Mutated_input_gives_a_result_or_a_clear_error()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            File.WriteAllBytes(_folder["gps"], Formats.Files.Mutate(Clean, seed));
            Exception[] errors =
            [
                Record.Exception(() => GeodeticFiles.ReadGps(_folder["gps"])),
                Record.Exception(() => GeodeticFiles.ReadSlab(_folder["gps"])),
            ];
            Assert.All(errors, error => Assert.True(error is null or InvalidInputException, $"seed {seed}: {error}"));
        }
    }
}
