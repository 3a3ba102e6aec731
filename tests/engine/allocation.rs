use crate::support::Tables;
use otolith::model::Model;

#[test]
fn an_evaluation_allocates_nothing() {
    let assessment = Tables::example().open().assessment;
    let (mut model, mut values) = (Model::new(&assessment), assessment.values());
    let counted = allocation_counter::measure(|| {
        for _ in 0..3 {
            values.iter_mut().for_each(|value| *value += 1e-3);
            assert!(model.gradient(&values).0.is_finite());
        }
    });
    assert_eq!(counted.count_total, 0);
    assert!(allocation_counter::measure(|| drop(Model::new(&assessment))).count_total > 0);
}
