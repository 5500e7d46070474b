namespace Observatory
{
    partial class Dome
    {
        public string Telescope()
        {
            using var home = OpenHome(); // expect: no-unchecked-status
            return home.Text("Telescope");
        }

        public void Park(int angle)
        {
            using var home = OpenHome();
            home?.Remember("Angle", angle); // expect: require-access-rights
        }

        public void Tilt(int angle)
        {
            using var home = OpenHome(writable: true); // allow: handle-missing-entry
            home?.Remember("Tilt", angle);
        }
    }
}
