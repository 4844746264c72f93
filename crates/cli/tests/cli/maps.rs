//! Images and preimages.

use crate::shell::Shell;

#[test]
fn an_image_is_exact() {
    let shell = Shell::new();
    shell.write("hyperbola", "x*y = 1");
    shell.write("family", "t^2 = a");
    for (arguments, expected) in [
        ("-e x=(1-t^2)/(1+t^2) -e y=2*t/(1+t^2)", "x^2 + y^2 = 1, x != -1"),
        ("-e x=s -e y=s*t", "x != 0\nor\nV(x, y)"),
        ("-e x=1/(1/t)", "x != 0"),
        ("-e x=t/2+1/3 -e y=t", "6*x = 3*y + 2"),
        ("-e x=2", "x = 2"),
        ("-e u=x hyperbola", "u != 0"),
        ("-e x=x+y -e y=x*y hyperbola", "y = 1"),
        ("-e x=a*t family --let a=4", "x^2 = 64"),
        ("-e x=t^2 -e y=t/2 --characteristic 5", "x = 4*y^2"),
    ] {
        shell.assert_same_set(&shell.answer(&format!("set image {arguments}")), expected);
    }
}

#[test]
fn a_preimage_lies_in_the_domain() {
    let shell = Shell::new();
    shell.write("map", "variables: s > t\n p = -s - t\n q = s*t");
    for (map, set, expected) in [
        ("map", "variables: q, p; p^2 = 4*q", "s = t"),
        ("map", "q != 0", "s*t != 0"),
        ("-e x=t^2/t", "x*(x - 1) = 0", "t = 1"),
        ("-e x=s/t --let s=3", "x = 2", "t = 3/2"),
    ] {
        shell.assert_same_set(&shell.pipe(set, &format!("set preimage {map} -")).out, expected);
    }
}
