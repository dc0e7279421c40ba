"""Which format a path or a request takes."""
from harness import Case


class Formats(Case):
    def test_the_built_in_formats_have_the_thresholds_of_their_modulations(self):
        thresholds = {0: -99, 50: 3.71, 100: 6.72, 150: 10.84, 200: 13.24}
        rows = self.rows('paths --physics full-load --margin 0 --from Dublin --paths 30')
        for row in rows:
            fastest = max(gbps for gbps, least in thresholds.items() if float(row['gsnr_db']) >= least)
            self.assertEqual(float(row['gbps']), fastest, row)
        self.assertLessEqual({'100', '150', '200'}, {row['gbps'] for row in rows})
