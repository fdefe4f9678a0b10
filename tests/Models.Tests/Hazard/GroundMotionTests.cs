using Aftershock.Models.Hazard;

namespace Aftershock.Models.Tests.Hazard;

public class GroundMotionTests
{
    [Theory]
    [InlineData("fukushima_tanaka_1990", "fukushima-tanaka-1990", 1e-3)]
    [InlineData("fukushima_tanaka_1990_site", "fukushima-tanaka-1990", 1e-3)]
    [InlineData("youngs_1997_interface", "youngs-1997", 1e-9)]
    [InlineData("youngs_1997_slab", "youngs-1997", 1e-9)]
    [InlineData("zhao_2006_crustal", "zhao-2006", 4e-3)]
    [InlineData("zhao_2006_interface", "zhao-2006", 4e-3)]
    [InlineData("zhao_2006_slab", "zhao-2006", 4e-3)]
    [InlineData("zhao_2006_crustal_hardrock", "zhao-2006", 1e-3)]
    [InlineData("zhao_2006_interface_hardrock", "zhao-2006", 1e-3)]
    [InlineData("zhao_2006_slab_hardrock", "zhao-2006", 1e-3)]
    [InlineData("atkinson_boore_2003_interface", "atkinson-boore-2003", 1e-3)]
    [InlineData("atkinson_boore_2003_slab", "atkinson-boore-2003", 1e-3)]
    [InlineData("bchydro_2016_interface", "bc-hydro-2016", 1e-6)]
    [InlineData("bchydro_2016_slab", "bc-hydro-2016", 1e-6)]
    public void A_model_matches_openquakes_table(
        string table, string model, double tolerance) => Assert.All(ReferenceRow.Read(table), row =>
    {
        var motion = LogicTree.Named(model).Predict(ToScenario(row, table));
        Expect.Close(row["median_pga_g"], motion.MedianG, tolerance);
        Expect.Close(row.Get("sigma_ln") ?? motion.Sigma, motion.Sigma, tolerance);
    });

    [Fact]
    public void The_subduction_models_match_usgss_table() => Assert.All(ReferenceRow.Read("usgs_subduction_pga"), row =>
    {
        var name = row.Cells["model"].Replace("bchydro", "bc-hydro").Replace('_', '-');
        var type = row.Cells["source_type"];
        var motion = LogicTree.Named(name).Predict(ToScenario(row, type));
        var tolerance = name == "bc-hydro-2016" ? 1e-6 : 1e-3;
        Expect.Close(row["median_pga_g"], motion.MedianG, tolerance);

        // For Zhao's interface USGS takes the between-event scatter of all sources, 0.398, in place of the interface's own.
        var sigma = (name, type) is ("zhao-2006", "interface")
            ? Math.Sqrt((motion.Sigma * motion.Sigma) - (0.308 * 0.308) + (0.398 * 0.398))
            : motion.Sigma;
        Expect.Close(row["sigma_ln"], sigma, tolerance);
    });

    [Theory]
    [InlineData(0.01, 3.32)]
    [InlineData(0.1, 5.77)]
    [InlineData(0.3, 7.53)]
    public void Intensity_follows_worden(double g, double mmi)
    {
        Assert.Equal(mmi, Mercalli.FromPga(g), 0.01);
        Expect.Close(g, Mercalli.ToPga(Mercalli.FromPga(g)), 1e-9);
    }

    private static Scenario ToScenario(ReferenceRow row, string label) => new(
        label.Contains("slab") ? SourceType.Slab : label.Contains("interface") ? SourceType.Interface : SourceType.Crustal,
        row["mag"],
        row.Get("rrup_km") ?? row.Get("rhypo_km") ?? row["distance_km"],
        row.Get("hypo_depth_km") ?? 0,
        row.Get("vs30") ?? 500)
    {
        IsReverse = row.Get("rake") is > 45 and < 135,
        IsBackarc = row.Get("backarc") == 1,
    };
}
